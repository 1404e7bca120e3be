//! The DOT language: from its text to nodes and edges with their attributes.
//!
//! The crates for it reject names outside ASCII, such as `label=ε`, and lists of nodes, and keep no
//! places for errors.

use std::borrow::Cow;
use std::rc::Rc;

use indexmap::IndexMap;

use crate::base::error::{Error, Result};
use crate::base::limits::{Budget, MAX_NESTING, Reservation, nested_too_deep};
use crate::formats::read::content::span_in;

const BYTES_PER_ITEM: usize = 160;

/// Names and values. A later one replaces an earlier one of its name.
#[derive(Clone, Default)]
pub(super) struct DotAttributes<'t>(Rc<Vec<(&'t str, DotId<'t>)>>);

/// A name or a value, as it is written.
#[derive(Clone, Copy)]
pub(super) struct DotId<'t>(pub(super) &'t str);

#[derive(Clone)]
pub(super) struct DotEdge<'t> {
    pub(super) ends: [usize; 2],
    pub(super) attributes: DotAttributes<'t>,
    /// Its `->`.
    pub(super) place: &'t str,
}

#[derive(Default)]
pub(super) struct DotGraph<'t> {
    pub(super) nodes: IndexMap<&'t str, DotAttributes<'t>>,
    pub(super) edges: Vec<DotEdge<'t>>,
    /// It has at most one edge from one node to another.
    pub(super) is_strict: bool,
}

impl<'t> DotAttributes<'t> {
    pub(super) fn get(&self, name: &str) -> Option<DotId<'t>> {
        self.0.iter().find(|(own, _)| *own == name).map(|&(_, value)| value)
    }

    pub(super) fn is(&self, name: &str, values: &[&str]) -> bool {
        self.get(name).is_some_and(|own| values.contains(&own.unquoted()))
    }

    /// Only those that bear on the automaton are kept, which bounds the cost of each.
    fn set(&mut self, name: &'t str, value: DotId<'t>) {
        if ["label", "shape", "peripheries", "style", "dir"].contains(&name) {
            let all = Rc::make_mut(&mut self.0);
            all.retain(|(own, _)| *own != name);
            all.push((name, value));
        }
    }

    pub(super) fn extend(&mut self, others: &Self) {
        others.0.iter().for_each(|&(name, value)| self.set(name, value));
    }
}

impl<'t> DotId<'t> {
    fn unquoted(self) -> &'t str {
        self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(self.0)
    }

    /// The text that it shows as a label. LaTeX's commands keep their backslashes.
    pub(super) fn shown(self) -> Cow<'t, str> {
        let html = self.0.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let text = html.unwrap_or(self.unquoted());
        if !text.contains(['\\', '&', '<']) {
            return text.into();
        }
        let (mut shown, mut rest) = (String::new(), text);
        while let Some(c) = rest.chars().next() {
            let after = &rest[c.len_utf8()..];
            let escaped = |wanted: &[char]| after.strip_prefix(wanted).filter(|_| c == '\\');
            let (character, next) = if html.is_some() && c == '<' {
                let (tag, next) = after.split_once('>').unwrap_or_default();
                (tag.to_lowercase().starts_with("br").then_some('\n'), next)
            } else if let Some(next) = escaped(&['\\', '"']) {
                (after.chars().next(), next)
            } else if let Some(next) =
                escaped(&['n', 'l', 'r']).filter(|_| !after.starts_with("lambda"))
            {
                (Some('\n'), next)
            } else {
                entity(after)
                    .filter(|_| c == '&')
                    .map_or((Some(c), after), |(c, next)| (Some(c), next))
            };
            shown.extend(character);
            rest = next;
        }
        shown.into()
    }
}

/// The character that an entity stands for, and what follows it. `text` begins after the `&`.
fn entity(text: &str) -> Option<(char, &str)> {
    let (name, after) = text.split_at(text.bytes().take(10).position(|byte| byte == b';')?);
    let character = match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "epsilon" => 'ε',
        "lambda" => 'λ',
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        })?,
    };
    Some((character, &after[1..]))
}

/// The attributes that new nodes and edges begin with.
#[derive(Clone, Default)]
struct DotDefaults<'t> {
    node: DotAttributes<'t>,
    edge: DotAttributes<'t>,
}

struct DotParser<'t, 'b> {
    text: &'t str,
    rest: &'t str,
    graph: DotGraph<'t>,
    budget: &'b Budget,
    memory: Reservation<'b>,
}

/// Whether the text opens a directed graph, after any comments.
pub(crate) fn has_signature(text: &str) -> bool {
    let mut words = without_comments(text).split(|c: char| !c.is_ascii_alphabetic()).take(2);
    let opens = words
        .find(|word| *word != "strict")
        .is_some_and(|word| word.eq_ignore_ascii_case("digraph"));
    opens && (text.trim().contains('\n') || text.contains("->") && text.trim_end().ends_with('}'))
}

fn without_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text[1..].split_once(end).map_or(&text[text.len()..], |(_, after)| after);
    }
}

pub(super) fn parse<'t>(text: &'t str, budget: &Budget) -> Result<DotGraph<'t>> {
    let mut parser = DotParser {
        text,
        rest: text,
        graph: DotGraph::default(),
        budget,
        memory: budget.reserve(0)?,
    };
    parser.graph.is_strict = parser.keyword("strict");
    if !parser.keyword("digraph") {
        return Err(parser.expected("`digraph`"));
    }
    parser.id();
    parser.body(DotDefaults::default(), 0)?;
    match without_comments(parser.rest) {
        "" => Ok(parser.graph),
        _ => Err(parser.expected("the end of the file")),
    }
}

impl<'t> DotParser<'t, '_> {
    fn eat(&mut self, token: &str) -> Option<&'t str> {
        self.rest = without_comments(self.rest);
        let (taken, after) =
            self.rest.split_at_checked(token.len()).filter(|(own, _)| *own == token)?;
        self.rest = after;
        Some(taken)
    }

    fn keyword(&mut self, word: &str) -> bool {
        let before = self.rest;
        let is_next = self.id().is_some_and(|id| id.0.eq_ignore_ascii_case(word));
        if !is_next {
            self.rest = before;
        }
        is_next
    }

    fn expected(&self, what: &str) -> Error {
        let rest = without_comments(self.rest);
        let (ending, start) = match rest {
            "" => (", but the file ends", self.text.trim_end().len()),
            _ => ("", span_in(self.text, rest).start),
        };
        let length = rest.chars().next().map_or(0, char::len_utf8);
        Error::input(format!("expected {what}{ending}")).at(self.text, start..start + length)
    }

    fn id(&mut self) -> Option<DotId<'t>> {
        let rest = without_comments(self.rest);
        let (mut is_escaped, mut depth) = (false, 0);
        let length = match rest.as_bytes() {
            [b'"', after @ ..] => {
                2 + after.iter().position(|&byte| {
                    let ends = byte == b'"' && !is_escaped;
                    is_escaped = byte == b'\\' && !is_escaped;
                    ends
                })?
            }
            [b'<', ..] => {
                1 + rest.bytes().position(|byte| {
                    depth += i64::from(byte == b'<') - i64::from(byte == b'>');
                    depth == 0
                })?
            }
            bytes => {
                let sign = usize::from(matches!(bytes, [b'-', b'0'..=b'9' | b'.', ..]));
                let is_word = |c: char| {
                    c.is_ascii_alphanumeric()
                        || "_.".contains(c)
                        || !c.is_ascii() && !c.is_whitespace()
                };
                rest.len() - rest[sign..].trim_start_matches(is_word).len()
            }
        };
        self.rest = &rest[length..];
        (length > 0).then_some(DotId(&rest[..length]))
    }

    /// `{...}`. Gives the nodes that it names.
    fn body(&mut self, mut defaults: DotDefaults<'t>, depth: u32) -> Result<Vec<usize>> {
        let opening = self.eat("{").ok_or_else(|| self.expected("`{`"))?;
        if depth >= MAX_NESTING {
            return Err(nested_too_deep().at(self.text, span_in(self.text, opening)));
        }
        let mut nodes = Vec::new();
        while self.eat("}").is_none() {
            self.budget.spend(16)?;
            let before = self.rest;
            if self.keyword("node") {
                defaults.node.extend(&self.attributes()?);
            } else if self.keyword("edge") {
                defaults.edge.extend(&self.attributes()?);
            } else if self.keyword("graph") {
                self.attributes()?;
            } else if self.id().is_some() && self.eat("=").is_some() {
                self.id().ok_or_else(|| self.expected("a value"))?;
            } else {
                self.rest = before;
                nodes.extend(self.statement(&defaults, depth)?);
            }
            self.eat(";");
        }
        Ok(nodes)
    }

    /// Nodes with their attributes, or a chain of edges with theirs.
    fn statement(&mut self, defaults: &DotDefaults<'t>, depth: u32) -> Result<Vec<usize>> {
        let mut own_edges = Vec::new();
        let mut tails = self.ends(defaults, depth)?;
        let mut nodes = tails.clone();
        let mut is_chain = false;
        while let Some(place) = self.eat("->") {
            let heads = self.ends(defaults, depth)?;
            self.memory.grow(BYTES_PER_ITEM.saturating_mul(tails.len() * heads.len()))?;
            own_edges.extend(
                itertools::iproduct!(&tails, &heads).map(|(&tail, &head)| ([tail, head], place)),
            );
            nodes.extend(&heads);
            (tails, is_chain) = (heads, true);
        }
        let given = self.attributes()?;
        if is_chain {
            let mut attributes = defaults.edge.clone();
            attributes.extend(&given);
            let edge = |(ends, place)| DotEdge { ends, attributes: attributes.clone(), place };
            self.graph.edges.extend(own_edges.into_iter().map(edge));
        } else {
            nodes.iter().for_each(|&node| self.graph.nodes[node].extend(&given));
        }
        Ok(nodes)
    }

    /// A subgraph, or a list of nodes.
    fn ends(&mut self, defaults: &DotDefaults<'t>, depth: u32) -> Result<Vec<usize>> {
        if self.keyword("subgraph") {
            self.id();
            return self.body(defaults.clone(), depth + 1);
        } else if without_comments(self.rest).starts_with('{') {
            return self.body(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let name = self.id().ok_or_else(|| self.expected("a node, or `}`"))?;
            while self.eat(":").is_some() {
                self.id().ok_or_else(|| self.expected("a port"))?;
            }
            let entry = self.graph.nodes.entry(name.unquoted());
            nodes.push(entry.index());
            if let indexmap::map::Entry::Vacant(entry) = entry {
                entry.insert(defaults.node.clone());
                self.memory.grow(BYTES_PER_ITEM)?;
            }
            if self.eat(",").is_none() {
                return Ok(nodes);
            }
        }
    }

    fn attributes(&mut self) -> Result<DotAttributes<'t>> {
        let mut attributes = DotAttributes::default();
        while self.eat("[").is_some() {
            while self.eat("]").is_none() {
                let name = self.id().ok_or_else(|| self.expected("an attribute, or `]`"))?;
                self.eat("=").ok_or_else(|| self.expected("`=`"))?;
                attributes.set(name.unquoted(), self.id().ok_or_else(|| self.expected("a value"))?);
                self.eat(",").or_else(|| self.eat(";"));
            }
        }
        Ok(attributes)
    }
}
