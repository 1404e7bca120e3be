//! The third step: coordinates. Slots keep their order and their room, and links are as level as
//! that allows.

use super::geometry::Point;
use super::layers::{LEFT, Layers, Occupant, RIGHT, Sketch, SlotId};

/// How far a loop stands out from its state.
pub(super) const LOOP_HEIGHT: f64 = 22.0;
/// Between a line and its label.
pub(super) const LABEL_GAP: f64 = 2.5;

const BETWEEN_LINES: f64 = 13.0;
/// Much more than [`LABEL_GAP`], so that it is plain whose the label is.
const BESIDE_LABEL: f64 = 13.0;
const BESIDE_VERTEX: f64 = 16.0;

const NARROWEST_GUTTER: f64 = 19.0;
/// A gutter widens by this share of the greatest rise in it, so that no link is too steep.
const GUTTER_PER_RISE: f64 = 0.25;

const SWEEPS: usize = 60;

/// What a slot takes up around the point at which its links meet it.
#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    pub(super) above: f64,
    pub(super) below: f64,
    pub(super) half_width: f64,
}

pub(super) struct Placement {
    /// For each slot.
    pub(super) points: Vec<Point>,
    pub(super) rooms: Vec<Room>,
    /// For each column. Nothing but lines lies between two columns.
    pub(super) half_widths: Vec<f64>,
}

impl Placement {
    pub(super) fn new(sketch: &Sketch, layers: &Layers) -> Self {
        let rooms = rooms(sketch, layers);
        let widest = |column: &Vec<SlotId>| {
            column.iter().map(|&slot| rooms[slot].half_width).fold(0.0, f64::max)
        };
        let half_widths: Vec<_> = layers.columns.iter().map(widest).collect();
        let heights = heights(sketch, layers, &rooms);

        let mut points = vec![Point::default(); heights.len()];
        let mut x = 0.0;
        for (column, half_width) in layers.columns.iter().zip(&half_widths) {
            let mut rise = 0.0_f64;
            for &slot in column {
                points[slot] = Point::new(x + half_width, heights[slot]);
                for &next in &layers.slots[slot].neighbours[RIGHT] {
                    rise = rise.max((heights[next] - heights[slot]).abs());
                }
            }
            x += 2.0 * half_width + NARROWEST_GUTTER + GUTTER_PER_RISE * rise;
        }
        Self { points, rooms, half_widths }
    }
}

/// A lower bound on the area of the picture.
pub(super) fn least_area(sketch: &Sketch, layers: &Layers) -> f64 {
    let rooms = rooms(sketch, layers);
    let (mut width, mut height) = (0.0, 0.0_f64);
    for column in &layers.columns {
        let widest = column.iter().map(|&slot| rooms[slot].half_width).fold(0.0, f64::max);
        width += 2.0 * widest + NARROWEST_GUTTER;
        let own = |&slot: &SlotId| rooms[slot].above + rooms[slot].below + BETWEEN_LINES;
        height = height.max(column.iter().map(own).sum());
    }
    width * height
}

/// A label stands above its line, unless the link in the other direction is there.
fn rooms(sketch: &Sketch, layers: &Layers) -> Vec<Room> {
    let mut rooms = vec![Room::default(); layers.slots.len()];
    for column in &layers.columns {
        let mut previous = None;
        for &slot in column {
            let occupant = layers.slots[slot].occupant;
            rooms[slot] = match occupant {
                Occupant::Line => Room::default(),
                Occupant::Vertex(vertex) => {
                    let vertex = &sketch.vertices[vertex];
                    let Point { x, y } = vertex.outline.reach();
                    match vertex.own_loop {
                        None => Room { above: y, below: y, half_width: x },
                        Some(label) => Room {
                            above: y + LOOP_HEIGHT + LABEL_GAP + 2.0 * label.y,
                            below: y,
                            half_width: x.max(label.x),
                        },
                    }
                }
                Occupant::Label(link) => {
                    let link = &sketch.links[link];
                    let is_twin = |other: usize| {
                        (sketch.links[other].from, sketch.links[other].to) == (link.to, link.from)
                    };
                    let (height, half_width) = (LABEL_GAP + 2.0 * link.label.y, link.label.x);
                    match previous {
                        Some(Occupant::Label(other)) if is_twin(other) => {
                            Room { above: BETWEEN_LINES, below: height, half_width }
                        }
                        _ => Room { above: height, below: 0.0, half_width },
                    }
                }
            };
            previous = Some(occupant);
        }
    }
    rooms
}

/// The least distance of each slot from the first of its column.
fn offsets(column: &[SlotId], layers: &Layers, rooms: &[Room]) -> Vec<f64> {
    let mut offsets = vec![0.0; column.len()];
    for (row, pair) in column.windows(2).enumerate() {
        let gap = match [pair[0], pair[1]].map(|slot| layers.slots[slot].occupant) {
            [Occupant::Vertex(_), _] | [_, Occupant::Vertex(_)] => BESIDE_VERTEX,
            [Occupant::Line, Occupant::Line] => BETWEEN_LINES,
            _ => BESIDE_LABEL,
        };
        offsets[row + 1] = offsets[row] + rooms[pair[0]].below + gap + rooms[pair[1]].above;
    }
    offsets
}

/// Each column in turn moves as near as it can to where its neighbours pull it. In the later sweeps
/// a link pulls harder the more level it is, which makes those straight that nearly are.
fn heights(sketch: &Sketch, layers: &Layers, rooms: &[Room]) -> Vec<f64> {
    let offsets: Vec<_> =
        layers.columns.iter().map(|column| offsets(column, layers, rooms)).collect();
    let mut heights = vec![0.0; layers.slots.len()];
    for (column, offsets) in layers.columns.iter().zip(&offsets) {
        for (&slot, offset) in column.iter().zip(offsets) {
            heights[slot] = offset - offsets[column.len() - 1] / 2.0;
        }
    }
    let is_vertex = |slot: SlotId| matches!(layers.slots[slot].occupant, Occupant::Vertex(_));
    let is_entrance = |slot: SlotId| match layers.slots[slot].occupant {
        Occupant::Label(link) => sketch.roots.contains(&sketch.links[link].from),
        _ => false,
    };
    // Links that fan out bend near their hub, so that their labels stand on level lines.
    let stiffness = |left: SlotId, right: SlotId| {
        let fan = |slot: SlotId, side: usize| layers.slots[slot].neighbours[side].len();
        match [left, right] {
            ends if ends.into_iter().any(is_entrance) => 8.0,
            ends if ends.into_iter().any(is_vertex) => {
                1.0 / fan(left, RIGHT).max(fan(right, LEFT)) as f64
            }
            _ => 1.0,
        }
    };
    for sweep in 0..SWEEPS {
        for index in 0..layers.columns.len() {
            let index = if sweep % 2 == 0 { index } else { layers.columns.len() - 1 - index };
            let (column, offsets) = (&layers.columns[index], &offsets[index]);
            let pulls = column.iter().zip(offsets).map(|(&slot, offset)| {
                let mut pull = Pull::toward(heights[slot] - offset, 1e-6);
                let [left, right] = &layers.slots[slot].neighbours;
                let from_left = left.iter().map(|&other| (other, stiffness(other, slot)));
                let from_right = right.iter().map(|&other| (other, stiffness(slot, other)));
                for (other, mut weight) in from_left.chain(from_right) {
                    if sweep > SWEEPS / 2 {
                        weight /= 12.0 + (heights[other] - heights[slot]).abs();
                    }
                    pull.add(Pull::toward(heights[other] - offset, weight));
                }
                pull
            });
            for ((&slot, offset), height) in column.iter().zip(offsets).zip(ascending_fit(pulls)) {
                heights[slot] = height + offset;
            }
        }
    }
    heights
}

/// A weighted mean.
#[derive(Clone, Copy)]
struct Pull {
    sum: f64,
    weight: f64,
}

impl Pull {
    fn toward(height: f64, weight: f64) -> Self {
        Self { sum: height * weight, weight }
    }

    fn add(&mut self, other: Self) {
        self.sum += other.sum;
        self.weight += other.weight;
    }

    fn mean(self) -> f64 {
        self.sum / self.weight
    }
}

/// The ascending sequence nearest to the pulls, by least squares: adjacent ones that are out of
/// order are pooled.
fn ascending_fit(pulls: impl Iterator<Item = Pull>) -> Vec<f64> {
    let mut pools: Vec<(Pull, usize)> = Vec::new();
    for mut pull in pulls {
        let mut count = 1;
        while let Some((earlier, size)) = pools.pop_if(|(earlier, _)| earlier.mean() > pull.mean())
        {
            pull.add(earlier);
            count += size;
        }
        pools.push((pull, count));
    }
    pools.into_iter().flat_map(|(pull, count)| std::iter::repeat_n(pull.mean(), count)).collect()
}
