//! The last step: a smooth curve for each link through its slots.
//!
//! Where a curve would touch a state or a label, it is made flatter in that column. At worst it is
//! level across the whole column and climbs only in the gutters, where nothing stands.

use super::geometry::{Contour, Curve, Point};
use super::layers::{Layers, Occupant, Sketch, SlotId};
use super::place::{LABEL_GAP, LOOP_HEIGHT, Placement, Room};

/// What a curve keeps from all that is not its own.
const CLEARANCE: f64 = 2.0;
const SAMPLE_STEP: f64 = 3.0;

#[derive(Default)]
pub(super) struct Arrow {
    /// From its tail to its tip.
    pub(super) curves: Vec<Curve>,
    pub(super) label: Contour,
}

/// How a link passes a column, from the best looking to the safest.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flatness {
    Sloping,
    LevelAtCentre,
    LevelThroughout,
}

/// A point of a link, and its direction there.
#[derive(Clone, Copy)]
struct Knot {
    point: Point,
    direction: Point,
    /// The index of its slot in the link's chain.
    step: usize,
}

pub(super) struct Router<'a> {
    sketch: &'a Sketch,
    layers: &'a Layers,
    placement: &'a Placement,
    /// For each column, what stands in it from the top, and in which slot.
    obstacles: Vec<Vec<(Contour, SlotId)>>,
}

impl<'a> Router<'a> {
    pub(super) fn new(sketch: &'a Sketch, layers: &'a Layers, placement: &'a Placement) -> Self {
        let mut router = Self { sketch, layers, placement, obstacles: Vec::new() };
        let in_slot = |&slot: &SlotId| {
            let outlines = match layers.slots[slot].occupant {
                Occupant::Line => Vec::new(),
                Occupant::Label(link) => vec![router.label_at(slot, link)],
                Occupant::Vertex(vertex) => {
                    let outline = router.outline(vertex);
                    let Some(Arrow { label, .. }) = router.own_loop(vertex) else {
                        return vec![(outline, slot)];
                    };
                    let middle =
                        outline.centre - Point::new(0.0, outline.radius + LOOP_HEIGHT / 2.0);
                    let ring =
                        Contour { centre: middle, radius: LOOP_HEIGHT / 2.0, ..Contour::default() };
                    vec![label, ring, outline]
                }
            };
            outlines.into_iter().map(|outline| (outline, slot)).collect()
        };
        let obstacles =
            layers.columns.iter().map(|column| column.iter().flat_map(in_slot).collect());
        router.obstacles = obstacles.collect();
        router
    }

    pub(super) fn outline(&self, vertex: usize) -> Contour {
        Contour { centre: self.placement.points[vertex], ..self.sketch.vertices[vertex].outline }
    }

    pub(super) fn own_loop(&self, vertex: usize) -> Option<Arrow> {
        let reach = self.sketch.vertices[vertex].own_loop?;
        let outline = self.outline(vertex);
        let top = outline.centre - Point::new(0.0, outline.radius);
        let foot = |side: f64| outline.rim_toward(top + Point::new(7.0 * side, 0.0)).0;
        let handle = |side: f64| top + Point::new(20.0 * side, -LOOP_HEIGHT / 0.75);
        Some(Arrow {
            curves: vec![Curve([foot(-1.0), handle(-1.0), handle(1.0), foot(1.0)])],
            label: Contour::of_box(top - Point::new(0.0, LOOP_HEIGHT + LABEL_GAP + reach.y), reach),
        })
    }

    fn label_at(&self, slot: SlotId, link: usize) -> Contour {
        let reach = self.sketch.links[link].label;
        let offset = Point::new(0.0, self.label_side(slot) * (LABEL_GAP + reach.y));
        Contour::of_box(self.placement.points[slot] + offset, reach)
    }

    /// -1 if the label stands above its line, and 1 if below.
    fn label_side(&self, slot: SlotId) -> f64 {
        let Room { above, below, .. } = self.placement.rooms[slot];
        if below > above { 1.0 } else { -1.0 }
    }

    pub(super) fn arrow(&self, link: usize) -> Arrow {
        let chain = &self.layers.chains[link];
        let mut flatness = vec![Flatness::Sloping; chain.len()];
        let mut curves = loop {
            let knots = self.knots(chain, &flatness);
            let before = flatness.clone();
            for pair in knots.windows(2) {
                for step in [pair[0].step, pair[1].step] {
                    if self.touches(joining(pair[0], pair[1]), chain[step]) {
                        flatness[step] = match before[step] {
                            Flatness::Sloping => Flatness::LevelAtCentre,
                            _ => Flatness::LevelThroughout,
                        };
                    }
                }
            }
            if flatness == before {
                break knots.windows(2).map(|pair| joining(pair[0], pair[1])).collect::<Vec<_>>();
            }
        };
        if chain[0] != self.sketch.links[link].from {
            curves = curves.into_iter().rev().map(Curve::reversed).collect();
        }
        let own =
            chain.iter().find(|&&slot| self.layers.slots[slot].occupant == Occupant::Label(link));
        Arrow { curves, label: self.label_at(*own.expect("a link has a label's slot"), link) }
    }

    /// Whether the curve comes too near to something in the column of `slot`, its own.
    fn touches(&self, curve: Curve, slot: SlotId) -> bool {
        let obstacles = &self.obstacles[self.layers.slots[slot].column];
        curve.points(SAMPLE_STEP).any(|point| {
            let is_above = |(outline, _): &(Contour, SlotId)| {
                outline.centre.y + outline.reach().y + CLEARANCE < point.y
            };
            obstacles[obstacles.partition_point(is_above)..].iter().take(3).any(
                |&(outline, owner)| {
                    let is_own_state =
                        owner == slot && outline.centre.y == self.placement.points[slot].y;
                    outline.distance_to(point) < if is_own_state { -0.5 } else { CLEARANCE }
                },
            )
        })
    }

    fn knots(&self, chain: &[SlotId], flatness: &[Flatness]) -> Vec<Knot> {
        let last = chain.len() - 1;
        let mut inner = Vec::new();
        for step in 1..last {
            let slot = chain[step];
            let [before, mut point, after] =
                [step - 1, step, step + 1].map(|step| self.placement.points[chain[step]]);
            let level = |x: f64| Knot {
                point: point + Point::new(x, 0.0),
                direction: Point::new(1.0, 0.0),
                step,
            };
            let half_width = self.placement.half_widths[self.layers.slots[slot].column];
            match flatness[step] {
                Flatness::LevelThroughout => inner.extend([-half_width, half_width].map(level)),
                Flatness::LevelAtCentre => inner.push(level(0.0)),
                Flatness::Sloping => {
                    // A sloping line passes its label at the corner that is in its way.
                    if slope_at(before, point, after).abs() > 0.02 {
                        let corner = (after.y - before.y).signum() * self.label_side(slot);
                        point.x += corner * self.placement.rooms[slot].half_width;
                    }
                    let direction = Point::new(1.0, slope_at(before, point, after)).unit();
                    inner.push(Knot { point, direction, step });
                }
            }
        }
        let mut knots = self.end_knots(chain[0], flatness[0], inner[0].point, 0);
        let mut tail =
            self.end_knots(chain[last], flatness[last], inner[inner.len() - 1].point, last);
        tail.reverse();
        knots.extend(inner);
        knots
            .extend(tail.into_iter().map(|knot| Knot { direction: knot.direction * -1.0, ..knot }));
        knots
    }

    /// From the rim of a vertex outward.
    fn end_knots(&self, vertex: usize, flatness: Flatness, next: Point, step: usize) -> Vec<Knot> {
        let outline = self.outline(vertex);
        let Point { x: run, y: rise } = next - outline.centre;
        // Links keep their order as they are bent toward the level.
        let bent = rise / (rise.abs() + run.abs());
        let on_rim = |toward: Point| {
            let (point, direction) = outline.rim_toward(toward);
            Knot { point, direction, step }
        };
        let side = outline.centre + Point::new(run.signum() * (outline.reach().x + 1.0), 0.0);
        match flatness {
            Flatness::Sloping => vec![on_rim(next)],
            Flatness::LevelAtCentre => vec![on_rim(side + Point::new(0.0, outline.radius * bent))],
            Flatness::LevelThroughout => {
                let rim = on_rim(side + Point::new(0.0, 0.6 * outline.radius * bent));
                let half_width = self.placement.half_widths[self.layers.slots[vertex].column];
                let x = outline.centre.x + run.signum() * (half_width + CLEARANCE);
                let direction = Point::new(run.signum(), 0.0);
                let exit = Knot { point: Point::new(x, rim.point.y), direction, step };
                vec![Knot { direction, ..rim }, exit]
            }
        }
    }
}

/// The harmonic mean of the slopes on both sides, with which a curve never overshoots a point.
fn slope_at(before: Point, point: Point, after: Point) -> f64 {
    let [left, right] = [point - before, after - point].map(|chord| chord.y / chord.x);
    if left * right > 0.0 { 2.0 * left * right / (left + right) } else { 0.0 }
}

/// It stays within the rectangle that has the two points as its corners, or nearly so.
fn joining(from: Knot, to: Knot) -> Curve {
    let chord = to.point - from.point;
    let handle = |knot: Knot| {
        let most = 0.5 * chord.x / knot.direction.x.max(0.01);
        knot.direction * (0.36 * chord.length()).min(most)
    };
    Curve([from.point, from.point + handle(from), to.point - handle(to), to.point])
}
