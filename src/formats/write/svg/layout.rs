//! Where everything goes: a drawing in layers, from left to right.
//!
//! The first two steps are tried from several beginnings, as many as the size allows, and the
//! plainest result is kept. The same automaton always gets the same picture.
//!
//! Source: K. Sugiyama, S. Tagawa and M. Toda, "Methods for visual understanding of hierarchical
//! system structures", IEEE Transactions on Systems, Man, and Cybernetics 11(2), 1981.

use super::geometry::Contour;
use super::layers::{Layers, Sketch};
use super::order::untangle;
use super::place::{Placement, least_area};
use super::route::{Arrow, Router};
use crate::base::error::Result;
use crate::base::limits::Budget;

const MOST_TRIALS: usize = 128;
/// No trial begins once those so far have had this many slots.
const MOST_SLOTS_TRIED: usize = 40_000;

/// Through all the steps, and with its curves.
const BYTES_PER_SLOT: usize = 512;
const WORK_PER_SLOT: usize = 200;

pub(super) struct Picture {
    /// For each vertex.
    pub(super) outlines: Vec<Contour>,
    pub(super) loops: Vec<Option<Arrow>>,
    /// For each link.
    pub(super) arrows: Vec<Arrow>,
}

pub(super) fn lay_out(sketch: &Sketch, budget: &Budget) -> Result<Picture> {
    let mut memory = budget.reserve(0)?;
    let mut trial = |seed: usize| -> Result<(f64, Layers)> {
        let mut layers = Layers::new(sketch, seed);
        memory.grow(BYTES_PER_SLOT * layers.slots.len())?;
        budget.spend(WORK_PER_SLOT * layers.slots.len())?;
        let crossings = untangle(&mut layers, seed);
        Ok(((crossings + 4) as f64 * least_area(sketch, &layers).sqrt(), layers))
    };
    let (mut least_cost, mut layers) = trial(0)?;
    let mut slots_tried = 0;
    for seed in 1..MOST_TRIALS.min(4 * sketch.links.len()) {
        if slots_tried > MOST_SLOTS_TRIED {
            break;
        }
        let (cost, other) = trial(seed)?;
        slots_tried += other.slots.len();
        if cost < least_cost {
            (least_cost, layers) = (cost, other);
        }
    }

    let placement = Placement::new(sketch, &layers);
    let router = Router::new(sketch, &layers, &placement);
    let arrow = |link: usize| {
        budget.spend(WORK_PER_SLOT * layers.chains[link].len())?;
        Ok(router.arrow(link))
    };
    let vertices = 0..sketch.vertices.len();
    Ok(Picture {
        outlines: vertices.clone().map(|vertex| router.outline(vertex)).collect(),
        loops: vertices.map(|vertex| router.own_loop(vertex)).collect(),
        arrows: (0..sketch.links.len()).map(arrow).collect::<Result<_>>()?,
    })
}
