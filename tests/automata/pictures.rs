//! The geometry of the pictures, measured from the SVG alone, and beside Graphviz's.

use std::process::Command;

use regeq::{Emit, Format, Grammar, Language, Rendering, Stage};

use super::common::Run;
use super::model::Model;
use super::read;

type Point = (f64, f64);

/// The points within `radius` of a rectangle.
struct Blob {
    centre: Point,
    core: Point,
    radius: f64,
}

impl Blob {
    fn holds(&self, (x, y): Point) -> bool {
        let beyond = |at: f64, centre: f64, core: f64| ((at - centre).abs() - core).max(0.0);
        beyond(x, self.centre.0, self.core.0).hypot(beyond(y, self.centre.1, self.core.1))
            <= self.radius
    }
}

struct Measured {
    area: f64,
    edges: Vec<Vec<Point>>,
    /// States and texts. Only regeq's own pictures have them right.
    blobs: Vec<Blob>,
}

fn numbers(text: &str) -> Vec<f64> {
    let pieces = text.split([' ', ',', 'M', 'C']).filter(|piece| !piece.is_empty());
    pieces.map(|piece| piece.parse().unwrap()).collect()
}

fn points_along(path: &str, per_curve: u32) -> Vec<Point> {
    let numbers = numbers(path);
    let on_curve = |curve: &[f64], t: f64| {
        let weights =
            [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        let along = |axis: usize| (0..4).map(|knot| weights[knot] * curve[2 * knot + axis]).sum();
        (along(0), along(1))
    };
    let curves = numbers.windows(8).step_by(6);
    let later = curves.flat_map(|curve| {
        (1..=per_curve).map(move |step| on_curve(curve, f64::from(step) / f64::from(per_curve)))
    });
    [(numbers[0], numbers[1])].into_iter().chain(later).collect()
}

fn measure(svg: &str, per_curve: u32) -> Measured {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let frame = numbers(document.root_element().attribute("viewBox").unwrap());
    let mut measured = Measured { area: frame[2] * frame[3], edges: Vec::new(), blobs: Vec::new() };
    for node in document.descendants() {
        let get = |name| node.attribute(name).unwrap().parse::<f64>().unwrap();
        let is_state =
            node.parent_element().and_then(|group| group.attribute("class")) == Some("node");
        let (centre, core, radius) = match node.tag_name().name() {
            "path" if !is_state && node.attribute("fill") != Some("black") => {
                measured.edges.push(points_along(node.attribute("d").unwrap(), per_curve));
                continue;
            }
            "circle" => ((get("cx"), get("cy")), (0.0, 0.0), get("r") - 1.0),
            "rect" if node.has_attribute("rx") => {
                let reach = (get("width") / 2.0, get("height") / 2.0);
                ((get("x") + reach.0, get("y") + reach.1), (reach.0 - reach.1, 0.0), reach.1 - 1.0)
            }
            "text" => {
                let length =
                    node.last_child().and_then(|text| text.text()).unwrap_or("").chars().count();
                ((get("x"), get("y") - 4.6), (4.2 * length as f64, 7.0), 0.0)
            }
            _ => continue,
        };
        measured.blobs.push(Blob { centre, core, radius });
    }
    measured
}

impl Measured {
    fn edges_through_something(&self) -> usize {
        let is_covered = |&point: &Point| self.blobs.iter().any(|blob| blob.holds(point));
        self.edges.iter().filter(|edge| edge.iter().any(is_covered)).count()
    }

    fn crossings(&self) -> usize {
        let is_left = |line: &[Point], (x, y): Point| {
            (line[1].0 - line[0].0) * (y - line[0].1) > (line[1].1 - line[0].1) * (x - line[0].0)
        };
        let parts = |a: &[Point], b: &[Point]| is_left(a, b[0]) != is_left(a, b[1]);
        let between = |first: &[Point], second: &[Point]| -> usize {
            let across = |a| second.windows(2).filter(|b| parts(a, b) && parts(b, a)).count();
            first.windows(2).map(across).sum()
        };
        let with_earlier = |(index, edge): (usize, &Vec<Point>)| -> usize {
            self.edges[..index].iter().map(|other| between(edge, other)).sum()
        };
        self.edges.iter().enumerate().map(with_earlier).sum()
    }
}

const MINIMAL: [&str; 13] = [
    "(a|b)*abb",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    "(a|b)*a(a|b){2}",
    "(a|b)*a(a|b){3}",
    "(a|b)*a(a|b){4}",
    r"/\*([^*]|\*+[^*/])*\*+/|//[^\n]*",
    r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
    "if|else|while|for|return|break|continue|switch|case|struct",
    "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])(T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](Z|[+-][0-9]{4}))?",
    "M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})",
    "[abc]*(abcab|bcca|cabb)[abc]*",
    "(?=(b*ab*ab*a)*b*$)(a*ba*ba*ba*b)*a*",
    "(mon|tues|wednes|thurs|fri|satur|sun)day( (january|february|march|april|may|july|august|(septem|octo|novem|decem)ber))?",
];

const THOMPSON: [&str; 3] =
    ["(a|b)*abb", "(ab|c*d)+(e|fg?)*", "((a|b)(c|de)*|f+g)*(hi|j(k|l)*m)+n?"];

/// Twenty automata of 4 to 60 states, each as SVG and as DOT.
fn gallery() -> Vec<[String; 2]> {
    let both = |language: Language, stage| {
        [Format::Svg, Format::Dot]
            .map(|format| language.render(Rendering::new(format).stage(stage)).unwrap())
    };
    let of_pattern = |pattern: &str, stage| both(Language::parse(pattern).unwrap(), stage);
    let mut gallery = Vec::from(MINIMAL.map(|pattern| of_pattern(pattern, Stage::Minimal)));
    gallery.extend(THOMPSON.map(|pattern| of_pattern(pattern, Stage::Nfa)));
    for modulus in [7, 13] {
        let row = |rest: usize| {
            let marks = if rest == 0 { "->*" } else { "" };
            format!("{marks}r{rest},r{},r{}\n", 2 * rest % modulus, (2 * rest + 1) % modulus)
        };
        let multiples = "state,0,1\n".to_owned() + &String::from_iter((0..modulus).map(row));
        gallery.push(both(read(&multiples), Stage::Nfa));
    }
    let mut rng = fastrand::Rng::with_seed(1);
    let random_row = |state| {
        format!(
            "{}q{state},q{},q{}\n",
            ["->", "*", ""][usize::min(state, 2)],
            (state + 1) % 16,
            rng.usize(..16)
        )
    };
    gallery.push(both(
        read(&("state,a,b\n".to_owned() + &String::from_iter((0..16).map(random_row)))),
        Stage::Nfa,
    ));
    let lexer = Grammar::parse(include_str!("../../examples/grammars/json.toml")).unwrap();
    gallery.push([Emit::svg(), Emit::dot()].map(|emit| lexer.emit(&emit).unwrap()));
    gallery
}

#[test]
fn no_edge_runs_through_a_state_or_a_label() {
    let mut rng = fastrand::Rng::with_seed(4);
    let random = (2..14).map(|states| {
        let rendering = Rendering::new(Format::Svg).stage(Stage::Nfa);
        read(&Model::nfa(&mut rng, states).csv()).render(rendering).unwrap()
    });
    for svg in gallery().into_iter().map(|[svg, _]| svg).chain(random) {
        assert_eq!(measure(&svg, 24).edges_through_something(), 0, "{svg}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn pictures_are_as_plain_and_as_small_as_graphvizs() {
    let (mut crossings, mut areas) = ([0; 2], [0.0; 2]);
    for (index, [svg, dot]) in gallery().into_iter().enumerate() {
        let rival = Run::of(Command::new("dot").arg("-Tsvg"), dot.as_bytes()).stdout;
        let folder = env!("CARGO_TARGET_TMPDIR");
        let measured = [("regeq", &svg), ("dot", &rival)].map(|(author, svg)| {
            std::fs::write(format!("{folder}/picture-{index:02}-{author}.svg"), svg).unwrap();
            measure(svg, 12)
        });
        let own = measured.each_ref().map(Measured::crossings);
        println!("{index:2}: crossings {own:?}, area {:.2}", measured[0].area / measured[1].area);
        for side in 0..2 {
            crossings[side] += own[side];
            areas[side] += measured[side].area;
        }
    }
    println!("in all: crossings {crossings:?}, area {:.2}", areas[0] / areas[1]);
    assert!(4 * crossings[0] <= 5 * crossings[1] && areas[0] <= 1.25 * areas[1]);
}
