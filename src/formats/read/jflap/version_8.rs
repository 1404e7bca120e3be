//! JFLAP 8's own format: nested `<structure>` elements, each with a `type`.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::labels::no_initial_state;
use super::xml::{File, content};
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::formats::machine::{Machine, MachineBuilder};
use crate::formats::read::content::Content;
use crate::formats::read::labels::only_char;
use crate::formats::read::marks::Marks;
use crate::syntax::Notation;

/// What only holds the picture around the automaton.
const FRAMES: [&str; 3] = ["editor_panel", "transition_graph", "block_tm_graph"];

/// The elements called `name` in the component of this type.
fn elements<'a, 'i>(whole: Node<'a, 'i>, kind: &str, name: &str) -> Vec<Node<'a, 'i>> {
    let components = whole.children().filter(|node| node.attribute("type") == Some(kind));
    components
        .flat_map(|component| component.children())
        .filter(|node| node.has_tag_name(name))
        .collect()
}

impl File<'_> {
    pub(super) fn version_8(
        &mut self,
        mut node: Node,
        notation: Notation,
        marks: &Marks,
        budget: &Budget,
    ) -> Result<Content> {
        while node.attribute("type").is_some_and(|kind| FRAMES.contains(&kind)) {
            node = self.required(node, "structure")?;
        }
        let mut alphabet = String::new();
        let kind = node.attribute("type").unwrap_or_default();
        if !["fsa", "regex"].contains(&kind) {
            let message =
                format!("this JFLAP file holds something of type `{kind}`, not a finite automaton");
            return Err(self.at(
                node,
                Error::unsupported(message).with_help("regeq reads the types fsa and regex"),
            ));
        }
        for symbol in elements(node, "input_alph", "symbol") {
            let text = content(symbol);
            let error = || {
                Error::unsupported(format!("the input symbol `{text}` is not a single character"))
            };
            alphabet.push(only_char(&text).ok_or_else(|| self.at(symbol, error()))?);
        }
        match (kind, &elements(node, "exp", "exp")[..]) {
            ("fsa", _) => Ok(Content::Machine(Box::new(self.fsa(node, &alphabet, marks, budget)?))),
            (_, &[expression]) => {
                self.expression(expression, notation, budget).map(Content::Pattern)
            }
            _ => Err(self.at(node, Error::input("expected one <exp> in this expression"))),
        }
    }

    fn fsa(
        &mut self,
        fsa: Node,
        alphabet: &str,
        marks: &Marks,
        budget: &Budget,
    ) -> Result<Machine> {
        let mut builder = MachineBuilder::new(budget)?;
        let id_of = |file: &Self, state: Node| {
            Ok::<_, Error>(content(file.required(state, "id")?).trim().to_owned())
        };
        let mut states = FxHashMap::default();
        for node in elements(fsa, "state_set", "state") {
            let id = id_of(self, node)?;
            let state =
                builder.declare_with_id(content(self.required(node, "name")?).trim(), &id)?;
            if states.insert(id.clone(), state).is_some() {
                return Err(self.at(node, Error::input(format!("two states have the id `{id}`"))));
            }
        }
        let find = |file: &Self, node: Node| {
            let id = id_of(file, node)?;
            states
                .get(&id)
                .copied()
                .ok_or_else(|| file.at(node, Error::input(format!("no state has the id `{id}`"))))
        };
        for node in elements(fsa, "start_state", "state") {
            if builder.has_start() {
                return Err(
                    self.at(node, Error::input("the automaton has more than one initial state"))
                );
            }
            builder.set_start(find(self, node)?);
        }
        for node in elements(fsa, "final_states", "state") {
            builder.set_accepting(find(self, node)?);
        }
        marks.complete(&mut builder, no_initial_state())?;
        for symbol in alphabet.chars().filter(|symbol| !"λε".contains(*symbol)) {
            builder.label(&CharSet::single(symbol))?;
        }
        for node in elements(fsa, "transition_set", "fsa_trans") {
            let ends = [
                find(self, self.required(node, "from")?)?,
                find(self, self.required(node, "to")?)?,
            ];
            self.transition(ends, self.required(node, "input")?, false, &mut builder)?;
        }
        Ok(builder.finish())
    }
}
