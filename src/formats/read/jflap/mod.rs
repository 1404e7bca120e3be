//! JFLAP's XML files. This reads the types `fa` and `re` of JFLAP 7 and before.

mod labels;
mod version_8;
mod xml;

use roxmltree::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use self::labels::no_initial_state;
use self::xml::{BYTES_PER_TAG, File, MAX_DEPTH, child, content, malformed, too_deep};
use super::content::{Content, Warnings};
use super::marks::Marks;
use crate::base::error::{Error, Result};
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::formats::machine::{Machine, MachineBuilder};
use crate::syntax::Notation;

pub(crate) fn read(
    text: &str,
    notation: Notation,
    marks: &Marks,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Content> {
    let _tree = budget.reserve(BYTES_PER_TAG * text.matches('<').count())?;
    if let Some(tag) = too_deep(text) {
        let message = format!("the XML nests more than {MAX_DEPTH} levels deep");
        return Err(Error::input(message).at(text, tag..tag + 1));
    }
    // XML allows nothing before its declaration, but editors leave blank lines there.
    let xml = text.trim_start();
    let document = Document::parse(xml).map_err(|error| malformed(text, xml, &error))?;
    let mut file =
        File { text, offset: text.len() - xml.len(), warnings, doubted: FxHashSet::default() };
    let root = document.root_element();
    if root.has_tag_name("structure") && root.has_attribute("type") {
        return file.version_8(root, notation, marks, budget);
    }
    let Some(kind) = child(root, "type").filter(|_| root.has_tag_name("structure")) else {
        return Err(file
            .at(root, Error::input("this is no JFLAP file: it has no <structure> with a <type>")));
    };
    let what = match content(kind).trim() {
        "fa" => {
            let automaton = child(root, "automaton").unwrap_or(root);
            return Ok(Content::Machine(Box::new(file.machine(automaton, marks, budget)?)));
        }
        "re" => {
            return file
                .expression(file.required(root, "expression")?, notation, budget)
                .map(Content::Pattern);
        }
        "pda" => "a pushdown automaton (type pda)".into(),
        name @ ("turing" | "turingbb") => format!("a Turing machine (type {name})"),
        "mealy" => "a Mealy machine (type mealy)".into(),
        "moore" => "a Moore machine (type moore)".into(),
        "grammar" => "a grammar (type grammar)".into(),
        name => format!("something of type `{name}`"),
    };
    let error = Error::unsupported(format!("this JFLAP file holds {what}, not a finite automaton"));
    Err(file.at(kind, error.with_help("regeq reads the types fa and re")))
}

impl File<'_> {
    fn machine(&mut self, automaton: Node, marks: &Marks, budget: &Budget) -> Result<Machine> {
        let mut builder = MachineBuilder::new(budget)?;
        let states = self.states(automaton, &mut builder)?;
        marks.complete(&mut builder, no_initial_state())?;
        for transition in automaton.children().filter(|node| node.has_tag_name("transition")) {
            let end = |name| {
                let node = self.required(transition, name)?;
                let id = content(node);
                let unknown = || Error::input(format!("no state has the id `{}`", id.trim()));
                states.get(id.trim()).copied().ok_or_else(|| self.at(node, unknown()))
            };
            let (from, to) = (end("from")?, end("to")?);
            // JFLAP takes a missing <read> for an empty one.
            match child(transition, "read") {
                Some(_) => self.transition(
                    [from, to],
                    self.required(transition, "read")?,
                    true,
                    &mut builder,
                )?,
                None => builder.add_path(from, "", to)?,
            }
        }
        Ok(builder.finish())
    }

    /// Declares the states, and returns them by id.
    fn states<'a>(
        &self,
        automaton: Node<'a, '_>,
        builder: &mut MachineBuilder,
    ) -> Result<FxHashMap<&'a str, StateId>> {
        let mut states = FxHashMap::default();
        for node in automaton.children().filter(|node| node.has_tag_name("state")) {
            let fault = |message: String| self.at(node, Error::input(message));
            let id =
                node.attribute("id").ok_or_else(|| fault("this state has no id".into()))?.trim();
            let name = node.attribute("name").map(str::trim).filter(|name| !name.is_empty());
            let state = builder.declare_with_id(name.unwrap_or(&format!("q{id}")), id)?;
            if states.insert(id, state).is_some() {
                return Err(fault(format!("two states have the id `{id}`")));
            }
            if child(node, "initial").is_some() {
                if builder.has_start() {
                    return Err(fault("the automaton has more than one initial state".into()));
                }
                builder.set_start(state);
            }
            if child(node, "final").is_some() {
                builder.set_accepting(state);
            }
        }
        Ok(states)
    }
}
