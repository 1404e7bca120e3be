//! The start and the accepting states, as the user names them for a file that marks none.

use std::collections::BTreeSet;

use super::content::Warnings;
use super::markup;
use crate::base::error::{Error, Result};
use crate::base::graph::StateId;
use crate::base::phrase::{Phrase, Setting};
use crate::formats::machine::{Machine, MachineBuilder, spelling};

#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) start: Option<String>,
    pub(crate) accepting: Option<Vec<String>>,
}

impl Marks {
    pub(crate) fn is_empty(&self) -> bool {
        self.start.is_none() && self.accepting.is_none()
    }

    /// Adds what the file left unmarked. `no_start` is the error if there is still no start.
    pub(super) fn complete(&self, builder: &mut MachineBuilder, no_start: Error) -> Result<()> {
        let find = |builder: &MachineBuilder, name: &str, setting| {
            builder.find_loosely(&markup::plain(name)).ok_or_else(|| {
                builder
                    .undeclared(name)
                    .with_help(Phrase::new(|to| format!("{} names it", to.setting(setting))))
            })
        };
        if !builder.has_start() {
            let name = self.start.as_ref().ok_or_else(|| with_remedy(no_start))?;
            builder.set_start(find(builder, name, Setting::Start)?);
        }
        if !builder.has_accepting() {
            for name in self.accepting.iter().flatten() {
                builder.set_accepting(find(builder, name, Setting::Accepting)?);
            }
        }
        Ok(())
    }

    /// Warns where the file's own marks prevailed over different ones.
    pub(crate) fn check(&self, machine: &Machine, warnings: &mut Warnings) {
        let graph = &machine.nfa.graph;
        let are = |names: &[String], states: &mut dyn Iterator<Item = StateId>| {
            let bare = |name: &str| spelling::without_subscripts(&markup::plain(name));
            let own: BTreeSet<_> = states.map(|state| bare(machine.names.get(state))).collect();
            own == names.iter().map(|name| bare(name)).collect()
        };
        let mut warn = |what: &str, setting| {
            warnings.0.push(Phrase::new(|to| {
                format!("the file marks its own {what}, so {} is not used", to.setting(setting))
            }));
        };
        if self.start.is_some() && !are(self.start.as_slice(), &mut graph.starts.iter().copied()) {
            warn("start", Setting::Start);
        }
        if let Some(names) = &self.accepting
            && !are(names, &mut graph.states().filter(|&state| graph.accepts(state)))
        {
            warn("accepting states", Setting::Accepting);
        }
    }
}

pub(crate) fn with_remedy(no_start: Error) -> Error {
    no_start.with_help(Phrase::new(|to| {
        let [start, accepting] =
            [Setting::Start, Setting::Accepting].map(|setting| to.setting(setting));
        format!("{start} and {accepting} name the states of a file that marks none")
    }))
}
