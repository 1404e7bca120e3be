//! Where everything goes. States stand in columns by their distance from the start; then each
//! edge takes the bend, and each label the spot, that covers least of what is drawn already.

use unicode_width::UnicodeWidthStr;

use super::canvas::{CELL, Canvas, Curve, Point, area};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::Budget;

pub(super) const FONT_SIZE: f64 = 14.0;
pub(super) const START_ARROW: f64 = 36.0;
const LOOP_HEIGHT: f64 = 46.0;

const OVER_STATE: f64 = 200.0;
const OVER_LABEL: f64 = 30.0;
const OVER_EDGE: f64 = 4.0;
/// Edges that run close together leave no room for their labels.
const NEAR_EDGE: f64 = 1.0;
const PER_PIXEL_OF_BEND: f64 = 0.15;

/// Half the width and height of a text in a monospaced font.
fn reach(text: &str) -> Point {
    Point::new(0.31 * FONT_SIZE * text.width() as f64 + 1.0, 0.5 * FONT_SIZE)
}

#[derive(Clone, Copy, Default)]
pub(super) struct Circle {
    pub(super) centre: Point,
    pub(super) radius: f64,
}

/// All edges from one state to another.
pub(super) struct Link {
    pub(super) from: StateId,
    pub(super) to: StateId,
    pub(super) label: String,
}

#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub(super) curve: Curve,
    /// The centre of its label.
    pub(super) spot: Point,
}

pub(super) struct Picture {
    pub(super) circles: Vec<Circle>,
    /// One for each link.
    pub(super) arrows: Vec<Arrow>,
    pub(super) canvas: Canvas,
}

/// The centre of the label before the arrow to a start.
pub(super) fn start_label(Circle { centre, radius }: Circle, label: &str) -> Point {
    centre - Point::new(radius + START_ARROW + reach(label).x + 2.0, 0.0)
}

/// The starts, each with its label, are in the first layer.
pub(super) fn lay_out(
    names: &[String],
    layers: &[Vec<StateId>],
    starts: &[(StateId, String)],
    links: &[Link],
    budget: &Budget,
) -> Result<Picture> {
    let circles = place_states(names, layers, links);
    let mut memory = budget.reserve(0)?;
    let (mut canvas, mut halos) = (Canvas::default(), Canvas::default());
    for &Circle { centre, radius } in &circles {
        let (square, margin) = (Point::new(radius, radius), Point::new(CELL, CELL));
        let disc =
            area(centre, square + margin).filter(|&at| (at - centre).length() <= radius + CELL);
        canvas.occupy(disc, OVER_STATE);
    }
    for (start, label) in starts {
        let Circle { centre, radius } = circles[start.index()];
        if !label.is_empty() {
            canvas
                .occupy(area(start_label(circles[start.index()], label), reach(label)), OVER_STATE);
        }
        let middle = centre - Point::new(radius + START_ARROW / 2.0, 0.0);
        canvas.occupy(area(middle, Point::new(START_ARROW / 2.0, CELL)), OVER_STATE);
    }

    // Loops come first and short edges next, since they have the least choice.
    let ends = |link: &Link| [link.from, link.to].map(|state| circles[state.index()]);
    let span = |link: &Link| (ends(link)[0].centre - ends(link)[1].centre).length();
    let mut order: Vec<_> = (0..links.len()).collect();
    order.sort_by(|&a, &b| span(&links[a]).total_cmp(&span(&links[b])));
    let unplaced = Arrow { curve: Curve([Point::default(); 4]), spot: Point::default() };
    let mut arrows = vec![unplaced; links.len()];
    for &index in &order {
        let link = &links[index];
        let curve = if link.from == link.to {
            let (curve, spot) = self_loop(ends(link)[0], link, links, &circles);
            canvas.occupy(area(spot, reach(&link.label)), OVER_STATE);
            canvas.occupy(curve.points().flat_map(|at| area(at, Point::new(3.0, 3.0))), OVER_LABEL);
            arrows[index].spot = spot;
            curve
        } else {
            let is_mutual =
                links.iter().any(|other| (other.from, other.to) == (link.to, link.from));
            route(ends(link), is_mutual, [&canvas, &halos])
        };
        canvas.occupy(curve.points().flat_map(|at| area(at, Point::new(2.0, 2.0))), OVER_EDGE);
        halos.occupy(curve.points().flat_map(|at| area(at, Point::new(18.0, 18.0))), NEAR_EDGE);
        arrows[index].curve = curve;
        budget.spend(32 * curve.points().count())?;
        memory.resize(canvas.heap_bytes() + halos.heap_bytes())?;
    }
    for index in order.into_iter().filter(|&index| links[index].from != links[index].to) {
        let Arrow { curve, spot } = &mut arrows[index];
        let reach = reach(&links[index].label);
        *spot = label_spot(curve, reach, &canvas);
        canvas.occupy(area(*spot, reach + Point::new(4.0, 0.0)), OVER_LABEL);
    }
    Ok(Picture { circles, arrows, canvas })
}

fn place_states(names: &[String], layers: &[Vec<StateId>], links: &[Link]) -> Vec<Circle> {
    let circle =
        |name: &String| Circle { radius: (reach(name).x + 9.0).max(19.0), ..Circle::default() };
    let mut circles: Vec<_> = names.iter().map(circle).collect();
    let widest_label = |from: &[StateId], to: &[StateId]| {
        let is_between = |a, b| from.contains(&a) && to.contains(&b);
        let between = links.iter().filter(|l| is_between(l.from, l.to) || is_between(l.to, l.from));
        between.map(|link| reach(&link.label).x).fold(0.0, f64::max)
    };
    let (mut x, mut previous) = (0.0, &[][..]);
    for layer in layers {
        let radius = layer.iter().map(|state| circles[state.index()].radius).fold(0.0, f64::max);
        let half_width = radius.max(widest_label(layer, layer) - 20.0);
        if !previous.is_empty() {
            let fan = 14.0 * (layer.len().max(previous.len()) - 1).min(12) as f64;
            x += 56.0 + fan + 2.0 * widest_label(previous, layer) + half_width;
        }
        let loops = links.iter().filter(|link| link.from == link.to && layer.contains(&link.to));
        let pitch = 2.0 * radius + if loops.count() > 1 { 124.0 } else { 92.0 };
        for (row, state) in layer.iter().enumerate() {
            let y = (row as f64 - (layer.len() - 1) as f64 / 2.0) * pitch;
            circles[state.index()].centre = Point::new(x, y);
        }
        (x, previous) = (x + half_width, layer);
    }
    circles
}

/// The loop of a state and the centre of its label: above, unless more edges come from there.
fn self_loop(
    Circle { centre, radius }: Circle,
    own: &Link,
    links: &[Link],
    circles: &[Circle],
) -> (Curve, Point) {
    let touching = links.iter().filter(|link| (link.from == own.from) != (link.to == own.from));
    let others = touching.map(|link| if link.from == own.from { link.to } else { link.from });
    let pull: f64 = others.map(|other| (circles[other.index()].centre - centre).unit().y).sum();
    let side = if pull < -0.01 { 1.0 } else { -1.0 };
    let foot = (radius * radius - 64.0).sqrt();
    let point = |x: f64, height: f64| centre + Point::new(x, side * (foot + height));
    let curve = Curve([
        point(-8.0, 0.0),
        point(-28.0, LOOP_HEIGHT),
        point(28.0, LOOP_HEIGHT),
        point(8.0, 0.0),
    ]);
    (curve, point(0.0, 0.75 * LOOP_HEIGHT + 0.8 * FONT_SIZE))
}

/// Two edges in opposite directions both bend to their left, and so keep apart.
fn route([from, to]: [Circle; 2], is_mutual: bool, maps: [&Canvas; 2]) -> Curve {
    const BENDS: [f64; 10] = [0.0, 20.0, 36.0, 54.0, 76.0, 100.0, 130.0, 165.0, 210.0, 270.0];
    let chord = to.centre - from.centre;
    let bent = |bend: f64| {
        let (aside, lead) = (chord.unit().turned() * bend, chord * 0.27);
        let (second, third) = (from.centre + lead + aside, to.centre - lead + aside);
        let rim = |circle: Circle, toward: Point| {
            circle.centre + (toward - circle.centre).unit() * circle.radius
        };
        let (first, last) = (rim(from, second), rim(to, third));
        // The handles have to lie outside the circles, however large those are.
        let handle = |rim: Point, circle: Circle, toward: Point| {
            rim + (rim - circle.centre).unit()
                * ((toward - circle.centre).length() - circle.radius).max(16.0)
        };
        Curve([first, handle(first, from, second), handle(last, to, third), last])
    };
    let cost = |bend: f64| {
        let is_clear = |at: &Point| {
            [from, to].iter().all(|end| (*at - end.centre).length() > end.radius + 2.5 * CELL)
        };
        maps.iter().map(|map| map.cost(bent(bend).points().filter(is_clear))).sum::<f64>()
            + PER_PIXEL_OF_BEND * bend.abs()
            + f64::from(bend < 0.0)
    };
    let bends = BENDS[usize::from(is_mutual)..].iter().flat_map(|&bend| [bend, -bend]);
    bent(cheapest(bends.map(|bend| (cost(bend), bend))))
}

/// Beside the curve, and near its middle if there is room.
fn label_spot(curve: &Curve, reach: Point, canvas: &Canvas) -> Point {
    let Curve([start, .., end]) = *curve;
    let bulge = curve.at(0.5) - (start + end) * 0.5;
    let outward = if bulge.length() > 1.0 { bulge.unit() } else { Point::new(0.0, -1.0) };
    let places = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
    cheapest(itertools::iproduct!(places, [1.0, -1.0]).map(|(t, side)| {
        let normal = curve.direction(t).turned() * side;
        let clearance = normal.x.abs() * reach.x + normal.y.abs() * reach.y + 3.0;
        let spot = curve.at(t) + normal * clearance;
        // Its own edge is always near. Another one that is near would leave doubt whose it is.
        let covered = canvas.cost(area(spot + normal * 8.0, reach + Point::new(2.0, 2.0)))
            + canvas.cost(area(spot, reach)) / 4.0;
        let is_inward = normal.x * outward.x + normal.y * outward.y < 0.0;
        (covered + 30.0 * (t - 0.5_f64).abs() + 5.0 * f64::from(is_inward), spot)
    }))
}

fn cheapest<T: Default>(options: impl Iterator<Item = (f64, T)>) -> T {
    options.min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, option)| option).unwrap_or_default()
}
