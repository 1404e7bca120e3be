//! The first step: which column each node stands in, and the places that each link takes on its way.
//!
//! Nodes stand in the even columns and labels in the odd ones. A link has a slot in every column
//! that it crosses, so the later steps deal only with neighbouring columns.

use itertools::Itertools;

use super::geometry::{Contour, Point};

/// A state, or the point from which the arrow to a start comes.
pub(super) struct Vertex {
    /// Around the origin.
    pub(super) outline: Contour,
    /// Half the size of the label of its loop, if it has one.
    pub(super) own_loop: Option<Point>,
}

/// All edges from one vertex to another.
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    /// Half its size.
    pub(super) label: Point,
}

pub(super) struct Sketch {
    pub(super) vertices: Vec<Vertex>,
    pub(super) links: Vec<Link>,
    /// The vertices at which runs begin.
    pub(super) roots: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occupant {
    Vertex(usize),
    /// The link of this number, with its label.
    Label(usize),
    Line,
}

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// An index into [`Layers::slots`]. The slot of a vertex has the vertex's number.
pub(super) type SlotId = usize;

pub(super) struct ColumnSlot {
    pub(super) occupant: Occupant,
    pub(super) column: usize,
    /// The slots that it is joined to, on the [`LEFT`] and on the [`RIGHT`].
    pub(super) neighbours: [Vec<SlotId>; 2],
}

pub(super) struct Layers {
    pub(super) slots: Vec<ColumnSlot>,
    /// Each from the top.
    pub(super) columns: Vec<Vec<SlotId>>,
    /// For each link its slots from left to right, with those of its ends.
    pub(super) chains: Vec<Vec<SlotId>>,
}

/// A fixed shuffle for each `seed`. Seed 0 keeps the order.
pub(super) fn shuffled(items: impl IntoIterator<Item = usize>, seed: usize) -> Vec<usize> {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = |item: usize| {
        let product = (item as u64 + 1).wrapping_mul(ODD.wrapping_mul(2 * seed as u64 + 1));
        (product ^ product >> 29).wrapping_mul(ODD)
    };
    items.into_iter().sorted_by_key(|&item| if seed == 0 { 0 } else { mixed(item) }).collect()
}

impl Sketch {
    /// The vertices in an order in which most links lead forward. Odd seeds search depth first,
    /// and even ones breadth first.
    fn sequence(&self, seed: usize) -> Vec<usize> {
        let mut successors = vec![Vec::new(); self.vertices.len()];
        for link in shuffled(0..self.links.len(), seed / 2) {
            successors[self.links[link].from].push(self.links[link].to);
        }
        let mut is_seen = vec![false; self.vertices.len()];
        let mut sequence = Vec::new();
        for root in self.roots.iter().copied().chain(0..self.vertices.len()) {
            if is_seen[root] {
                continue;
            }
            is_seen[root] = true;
            let mut found = Vec::new();
            let mut open = std::collections::VecDeque::from([root]);
            let is_deep = seed % 2 == 1;
            while let Some(&vertex) = if is_deep { open.back() } else { open.front() } {
                match successors[vertex].iter().find(|&&next| !is_seen[next]) {
                    Some(&next) => {
                        is_seen[next] = true;
                        open.push_back(next);
                    }
                    None => found.extend(if is_deep { open.pop_back() } else { open.pop_front() }),
                }
            }
            if is_deep {
                found.reverse();
            }
            sequence.push(found);
        }
        // What a later root reaches first can lead into the earlier parts, but not the other way.
        // States that no root reaches still come last, so that a picture begins with a start.
        sequence[..self.roots.len()].reverse();
        sequence.concat()
    }

    /// A rank for each vertex, such that the ends of a link differ and links are short.
    fn ranks(&self, seed: usize) -> Vec<usize> {
        let sequence = self.sequence(seed);
        let mut place = vec![0; sequence.len()];
        for (index, &vertex) in sequence.iter().enumerate() {
            place[vertex] = index;
        }
        let mut neighbours = vec![[Vec::new(), Vec::new()]; sequence.len()];
        for &Link { from, to, .. } in &self.links {
            let (left, right) = if place[from] < place[to] { (from, to) } else { (to, from) };
            neighbours[left][RIGHT].push(right);
            neighbours[right][LEFT].push(left);
        }
        let mut ranks = vec![0; sequence.len()];
        for &vertex in &sequence {
            let earliest = neighbours[vertex][LEFT].iter().map(|&left| ranks[left] + 1).max();
            ranks[vertex] = earliest.unwrap_or(0);
        }
        for &vertex in sequence.iter().rev() {
            let [left, right] = &neighbours[vertex];
            if right.len() > left.len() {
                let latest = right.iter().map(|&right| ranks[right] - 1).min();
                ranks[vertex] = latest.unwrap_or(0);
            }
        }
        ranks
    }
}

impl Layers {
    pub(super) fn new(sketch: &Sketch, seed: usize) -> Self {
        let ranks = sketch.ranks(seed);
        let column_count = ranks.iter().max().map_or(0, |last| 2 * last + 1);
        let mut layers = Self {
            slots: Vec::new(),
            columns: vec![Vec::new(); column_count],
            chains: vec![Vec::new(); sketch.links.len()],
        };
        for (vertex, rank) in ranks.iter().enumerate() {
            layers.add(Occupant::Vertex(vertex), 2 * rank);
        }
        // A label goes near the middle of its link, and if it can, where it widens no column.
        let mut widths = vec![0.0_f64; column_count];
        let span = |link: &Link| ranks[link.from].abs_diff(ranks[link.to]);
        for (index, link) in sketch.links.iter().enumerate().sorted_by_key(|(_, link)| span(link)) {
            let is_forward = ranks[link.from] < ranks[link.to];
            let (left, right) =
                if is_forward { (link.from, link.to) } else { (link.to, link.from) };
            let between = 2 * ranks[left] + 1..2 * ranks[right];
            let cost = |column: usize| {
                let widening = (link.label.x - widths[column]).max(0.0);
                (widening as usize, column.abs_diff(ranks[left] + ranks[right]))
            };
            let own = between.clone().step_by(2).min_by_key(|&column| cost(column));
            let mut chain = vec![left];
            for column in between {
                if Some(column) == own {
                    widths[column] = widths[column].max(link.label.x);
                    chain.push(layers.add(Occupant::Label(index), column));
                } else {
                    chain.push(layers.add(Occupant::Line, column));
                }
            }
            chain.push(right);
            for pair in chain.windows(2) {
                layers.slots[pair[0]].neighbours[RIGHT].push(pair[1]);
                layers.slots[pair[1]].neighbours[LEFT].push(pair[0]);
            }
            layers.chains[index] = chain;
        }
        layers
    }

    fn add(&mut self, occupant: Occupant, column: usize) -> SlotId {
        self.columns[column].push(self.slots.len());
        self.slots.push(ColumnSlot { occupant, column, neighbours: Default::default() });
        self.slots.len() - 1
    }
}
