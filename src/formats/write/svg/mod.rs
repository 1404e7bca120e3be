//! A picture that needs no other program to draw it.

mod geometry;
mod layers;
mod layout;
mod order;
mod place;
mod route;

use std::fmt::Write;

use indexmap::IndexMap;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use self::geometry::{Contour, Curve, Point};
use self::layers::{Link, Sketch, Vertex};
use self::layout::Picture;
use self::route::Arrow;
use super::diagram::Diagram;
use super::format::Format;
use super::table;
use super::text::xml_text;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::phrase::{Phrase, Setting};

const MOST_STATES: usize = 300;
const MOST_EDGES: usize = 2000;
const MARGIN: f64 = 6.0;
const FONT_SIZE: f64 = 14.0;
const LEAST_RADIUS: f64 = 18.0;
/// Between the two rims of an accepting state.
const RING: f64 = 4.0;

/// A longer text is cut short, and shown whole when the pointer rests on it.
const LONGEST_TEXT: usize = 48;

pub(super) fn write(diagram: &Diagram, budget: &Budget) -> Result<String> {
    let graph = &diagram.graph;
    if graph.state_count() > MOST_STATES || graph.edge_count() > MOST_EDGES {
        let message = format!(
            "a picture has at most {MOST_STATES} states and {MOST_EDGES} edges, a fixed limit, \
             and this automaton has {} and {}",
            graph.state_count(),
            graph.edge_count()
        );
        let help = Phrase::new(|to| {
            format!("{} has no such limit", to.choice(Setting::Format, Format::Dot))
        });
        return Err(Error::limit(message).with_help(help));
    }
    let (sketch, captions) = sketch(diagram, budget)?;
    let Picture { outlines, loops, arrows } = layout::lay_out(&sketch, budget)?;

    let mut drawing = Drawing::default();
    for (state, &outline) in graph.states().zip(&outlines) {
        drawing.rim(outline);
        if graph.accepts(state) {
            drawing.rim(Contour { radius: outline.radius - RING, ..outline });
        }
        drawing.text(outline, &diagram.name(state));
    }
    for (arrow, caption) in arrows.iter().chain(loops.iter().flatten()).zip(&captions) {
        drawing.arrow(arrow, caption);
    }
    if graph.state_count() == 0 {
        let text = "the empty language";
        drawing.text(Contour::of_box(Point::default(), reach(text)), text);
    }
    let Drawing { shapes, words, corners } = drawing;
    let [low, high] = corners.unwrap_or_default();
    let margin = Point::new(MARGIN, MARGIN);
    let Point { x, y } = low - margin;
    let Point { x: width, y: height } = high - low + margin * 2.0;
    let size = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
    // What the picture shows, so that it can be read back.
    let table = if diagram.is_of_lexer() {
        String::new()
    } else {
        xml_text(&table::write(diagram, budget)?)
    };
    Ok(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{x:.0} {y:.0} {width:.0} {height:.0}">
  <metadata>
{table}  </metadata>
  <rect x="{x:.0}" y="{y:.0}" {size} fill="white"/>
  <g fill="none" stroke="black" stroke-width="1.3">
{shapes}  </g>
  <g font-family="monospace" font-size="{FONT_SIZE}" text-anchor="middle">
{words}  </g>
</svg>
"#
    ))
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// Half the width and height of a text in a monospaced font.
fn reach(text: &str) -> Point {
    match shortened(text).width() {
        0 => Point::default(),
        width => Point::new(0.305 * FONT_SIZE * width as f64 + 1.0, 0.5 * FONT_SIZE),
    }
}

/// What is to be laid out, with the labels of its links and then those of its loops.
fn sketch(diagram: &Diagram, budget: &Budget) -> Result<(Sketch, Vec<String>)> {
    let mut sketch = Sketch { vertices: Vec::new(), links: Vec::new(), roots: Vec::new() };
    for state in diagram.graph.states() {
        let ring = if diagram.graph.accepts(state) { RING } else { 0.0 };
        let half_width = (reach(&diagram.name(state)).x + 4.0).max(LEAST_RADIUS);
        // The kinds of a lexer are too long for circles.
        let radius = if diagram.is_of_lexer() { LEAST_RADIUS } else { half_width };
        let core = Point::new(half_width - radius, 0.0);
        let outline = Contour { core, radius: radius + ring, ..Contour::default() };
        sketch.vertices.push(Vertex { outline, own_loop: None });
    }
    let (mut captions, mut loop_captions) = (Vec::new(), Vec::new());
    for (start, caption) in diagram.starts() {
        let from = sketch.vertices.len();
        sketch.vertices.push(Vertex { outline: Contour::default(), own_loop: None });
        sketch.roots.push(from);
        sketch.links.push(Link { from, to: start.index(), label: reach(&caption) });
        captions.push(caption);
    }
    let labels = diagram.label_texts(str::to_owned, budget)?;
    let mut joined: IndexMap<_, Vec<&str>> = IndexMap::new();
    for (from, edge) in diagram.edges() {
        joined.entry((from.index(), edge.to.index())).or_default().push(labels.get(edge.label));
    }
    for ((from, to), texts) in joined {
        let caption = texts.join(", ");
        if from == to {
            sketch.vertices[from].own_loop = Some(reach(&caption));
            loop_captions.push(caption);
        } else {
            sketch.links.push(Link { from, to, label: reach(&caption) });
            captions.push(caption);
        }
    }
    captions.extend(loop_captions);
    Ok((sketch, captions))
}

#[derive(Default)]
struct Drawing {
    shapes: String,
    words: String,
    /// The upper left and lower right of all that is drawn.
    corners: Option<[Point; 2]>,
}

impl Drawing {
    fn cover(&mut self, outline: Contour) {
        let own = [outline.centre - outline.reach(), outline.centre + outline.reach()];
        let [low, high] = self.corners.unwrap_or(own);
        self.corners = Some([
            Point::new(low.x.min(own[0].x), low.y.min(own[0].y)),
            Point::new(high.x.max(own[1].x), high.y.max(own[1].y)),
        ]);
    }

    fn rim(&mut self, outline: Contour) {
        let Contour { centre, core, radius } = outline;
        let (corner, size) = (centre - outline.reach(), outline.reach() * 2.0);
        self.shapes += &if core.x == 0.0 {
            format!(
                "    <circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius:.1}\"/>\n",
                centre.x, centre.y
            )
        } else {
            format!(
                "    <rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"{radius:.1}\"/>\n",
                corner.x, corner.y, size.x, size.y
            )
        };
    }

    /// The head is a shape of its own, because not every viewer draws markers.
    fn arrow(&mut self, Arrow { curves, label }: &Arrow, caption: &str) {
        const HEAD: f64 = 9.0;
        for point in curves.iter().flat_map(|curve| curve.points(HEAD)) {
            self.cover(Contour::of_box(point, Point::default()));
        }
        let (tail, tip) = (curves[0].at(0.0), curves[curves.len() - 1].at(1.0));
        let mut backward = curves.iter().rev().flat_map(|curve| curve.reversed().points(1.0));
        let behind = backward.find(|&point| (point - tip).length() >= HEAD).unwrap_or(tail);
        let back = (behind - tip).unit();
        let (base, wing) = (tip + back * HEAD, back.turned() * 3.0);
        let (left, right, tip) = (base + wing, base - wing, tip + back * 1.5);
        let line = curves.iter().map(|Curve([_, b, c, d])| format!("C{b} {c} {d}")).format(" ");
        _ = writeln!(
            self.shapes,
            "    <path d=\"M{tail} {line}\"/><path d=\"M{tip} L{left} L{right} Z\" fill=\"black\"/>"
        );
        self.text(*label, caption);
    }

    fn text(&mut self, place: Contour, whole: &str) {
        self.cover(place);
        if whole.is_empty() {
            return;
        }
        let short = shortened(whole);
        let title = if short == whole {
            String::new()
        } else {
            format!("<title>{}</title>", xml_text(whole))
        };
        let (x, baseline) = (place.centre.x, place.centre.y + 0.33 * FONT_SIZE);
        let short = xml_text(&short);
        _ = writeln!(
            self.words,
            "    <text x=\"{x:.1}\" y=\"{baseline:.1}\">{title}{short}</text>"
        );
    }
}
