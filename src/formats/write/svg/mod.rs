//! A picture that needs no other program to draw it.

mod canvas;
mod layout;

use std::fmt::Write;

use indexmap::IndexMap;

use self::canvas::{Curve, Point};
use self::layout::{Arrow, Circle, FONT_SIZE, Link, Picture, START_ARROW};
use super::diagram::Diagram;
use super::format::Format;
use super::table;
use super::text::xml_text;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::phrase::{Phrase, Setting};

const MOST_STATES: usize = 300;
const MOST_EDGES: usize = 2000;
const MARGIN: f64 = 10.0;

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
    let labels = diagram.label_texts(str::to_owned, budget)?;
    let mut joined: IndexMap<_, Vec<&str>> = IndexMap::new();
    for (from, edge) in diagram.edges() {
        joined.entry((from, edge.to)).or_default().push(labels.get(edge.label));
    }
    let texts: Vec<_> = joined.values().map(|labels| labels.join(", ")).collect();
    let links = joined.keys().zip(&texts).map(|(&(from, to), text)| Link {
        from,
        to,
        label: shortened(text),
    });
    let names: Vec<_> = graph.states().map(|state| diagram.name(state)).collect();
    let short_names: Vec<_> = names.iter().map(|name| shortened(name)).collect();
    let starts = diagram.starts();
    let short_starts: Vec<_> =
        starts.iter().map(|(state, label)| (*state, shortened(label))).collect();
    let Picture { circles, arrows, canvas } = layout::lay_out(
        &short_names,
        &diagram.layers(),
        &short_starts,
        &links.collect::<Vec<_>>(),
        budget,
    )?;

    let (mut shapes, mut words) = (String::new(), String::new());
    for ((state, Circle { centre, radius }), name) in graph.states().zip(circles).zip(&names) {
        let Point { x, y } = centre;
        for radius in [radius, radius - 4.0].iter().take(1 + usize::from(graph.accepts(state))) {
            _ = writeln!(shapes, "    <circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"/>");
        }
        if let Some((_, label)) = starts.iter().find(|(start, _)| *start == state) {
            let along = |share: f64| centre - Point::new(radius + START_ARROW * share, 0.0);
            shapes += &arrow(Curve([1.0, 0.7, 0.3, 0.0].map(along)));
            words +=
                &text(layout::start_label(Circle { centre, radius }, &shortened(label)), label);
        }
        words += &text(centre, name);
    }
    for (Arrow { curve, spot }, label) in arrows.into_iter().zip(&texts) {
        shapes += &arrow(curve);
        words += &text(spot, label);
    }
    let mut reach = Point::new(MARGIN, MARGIN);
    if graph.state_count() == 0 {
        words += &text(Point::default(), "the empty language");
        reach = Point::new(90.0, 20.0);
    }
    let Point { x, y } = canvas.low - reach;
    let Point { x: width, y: height } = canvas.high - canvas.low + reach * 2.0;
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

/// The head is a shape of its own, because not every viewer draws markers.
fn arrow(curve: Curve) -> String {
    let [a, b, c, tip] = curve.0;
    let back = (c - tip).unit();
    let (base, wing) = (tip + back * 9.0, back.turned() * 3.2);
    let (left, right, tip) = (base + wing, base - wing, tip + back * 1.5);
    format!(
        "    <path d=\"M{a} C{b} {c} {tip}\"/><path d=\"M{tip} L{left} L{right} Z\" fill=\"black\"/>\n"
    )
}

fn text(centre: Point, whole: &str) -> String {
    if whole.is_empty() {
        return String::new();
    }
    let short = shortened(whole);
    let title =
        if short == whole { String::new() } else { format!("<title>{}</title>", xml_text(whole)) };
    let (x, baseline) = (centre.x, centre.y + 0.33 * FONT_SIZE);
    format!("    <text x=\"{x:.1}\" y=\"{baseline:.1}\">{title}{}</text>\n", xml_text(&short))
}
