//! How every front end makes a [`Grammar`].

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::action_text::abridged;
use super::grammar::{Encoding, Grammar, MAIN_MODE, Mode, Recovery, SKIP, ScannerHost, TokenRule};
use super::ids::{KindId, ModeId};
use super::surroundings::Surroundings;
use crate::base::limits::Allowance;
use crate::syntax::Expr;

/// Numbers kinds and modes as they are named, and collects the rules.
pub(crate) struct GrammarBuilder {
    encoding: Encoding,
    pub(crate) host: ScannerHost,
    pub(crate) recovery: Recovery,
    pub(crate) surroundings: Option<Surroundings>,
    kinds: IndexSet<String>,
    /// Each with whether code outside the rules may switch to it.
    modes: IndexMap<String, bool>,
    rules: Vec<TokenRule>,
    fragments: Vec<(String, Expr)>,
}

impl GrammarBuilder {
    /// It starts with the main mode.
    pub(crate) fn new(encoding: Encoding) -> Self {
        Self {
            encoding,
            host: ScannerHost::Regeq,
            recovery: Recovery::Character,
            surroundings: None,
            kinds: IndexSet::new(),
            modes: IndexMap::from([(MAIN_MODE.to_owned(), false)]),
            rules: Vec::new(),
            fragments: Vec::new(),
        }
    }

    /// The kind of this name, which is added if it is new.
    pub(crate) fn kind(&mut self, name: &str) -> KindId {
        KindId::new(self.kinds.insert_full(name.to_owned()).0)
    }

    /// The mode of this name, which is added if it is new.
    pub(crate) fn mode(&mut self, name: &str) -> ModeId {
        let entry = self.modes.entry(name.to_owned());
        let mode = ModeId::new(entry.index());
        entry.or_default();
        mode
    }

    pub(crate) fn known_mode(&self, name: &str) -> Option<ModeId> {
        self.modes.get_index_of(name).map(ModeId::new)
    }

    pub(crate) fn mode_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.modes.keys().map(String::as_str)
    }

    pub(crate) fn mark_entered_by_code(&mut self, mode: ModeId) {
        self.modes[mode.index()] = true;
    }

    /// Of two rules that match the same text, the one added first wins.
    pub(crate) fn add_rule(&mut self, rule: TokenRule) {
        debug_assert!(rule.kind.index() < self.kinds.len() && !rule.modes.is_empty());
        let mut modes = rule.modes.iter().chain(rule.change.target());
        debug_assert!(modes.all(|mode| mode.index() < self.modes.len()));
        self.rules.push(rule);
    }

    pub(crate) fn add_fragments(&mut self, fragments: impl IntoIterator<Item = (String, Expr)>) {
        self.fragments.extend(fragments);
    }

    pub(crate) fn finish(mut self, origin: Option<String>, allowance: Allowance) -> Grammar {
        // A generated scanner needs a kind, even if there are no rules.
        if self.kinds.is_empty() {
            self.kind(SKIP);
        }
        if let Some(surroundings) = &mut self.surroundings {
            let long = self
                .rules
                .iter()
                .filter(|rule| rule.action.as_deref().and_then(abridged).is_some());
            surroundings
                .long_actions
                .extend(long.filter_map(|rule| Some(Arc::clone(&rule.code.as_ref()?.compared))));
        }
        let modes = self.modes.into_iter();
        Grammar {
            rules: self.rules,
            kinds: self.kinds.into_iter().collect(),
            modes: modes
                .map(|(name, is_entered_by_code)| Mode { name, is_entered_by_code })
                .collect(),
            fragments: self.fragments,
            encoding: self.encoding,
            host: self.host,
            recovery: self.recovery,
            surroundings: self.surroundings,
            origin,
            allowance,
        }
    }
}
