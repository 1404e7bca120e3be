//! The automaton as C, which a header and a `yylex` share: its tables, and its states as code.

use super::c_direct::{DirectC, Host};
use super::keywords;
use super::packed::{Packed, PackedCell, RowPlace};
use super::plan::Plan;
use super::template::{self, switch, wrapped};
use crate::lexer::tables::Tables;

/// Tables of more cells than this are packed for a `yylex`, since they are slow to compile.
const MOST_DENSE_CELLS: usize = 40_000;

pub(super) struct CAutomaton<'a> {
    tables: &'a Tables,
    direct: Option<DirectC<'a>>,
    prefix: &'a str,
    host: Host,
}

impl<'a> CAutomaton<'a> {
    pub(super) fn new(
        tables: &'a Tables,
        plan: Option<&'a Plan>,
        prefix: &'a str,
        host: Host,
    ) -> Self {
        let direct =
            plan.filter(|plan| !plan.nodes.is_empty()).map(|plan| DirectC { plan, prefix, host });
        Self { tables, direct, prefix, host }
    }

    /// What any template may name.
    pub(super) fn values(&self) -> Vec<(&'static str, String)> {
        let mut values = template::sizes(self.tables);
        values.extend([
            ("p", self.prefix.to_owned()),
            ("P", self.prefix.to_ascii_uppercase()),
            ("direct", switch(self.direct.is_some())),
        ]);
        values
    }

    /// The tables, and the functions that read them.
    pub(super) fn definitions(&self) -> String {
        let Self { tables, direct, .. } = self;
        let mut values = self.values();
        let bits =
            direct.as_ref().map(|direct| direct.plan.bit_tables()).filter(|bits| !bits.is_empty());
        let masks = keywords::masks().map(|[low, high]| format!("{{{low:#x}u, {high:#x}u}}"));
        values.extend(template::columns(tables));
        values.extend([
            ("bits", bits.map(wrapped).unwrap_or_default()),
            ("keywords", direct.as_ref().map(DirectC::keywords).unwrap_or_default()),
            ("masks", wrapped(masks)),
            ("runs", direct.as_ref().map(DirectC::runs).unwrap_or_default()),
        ]);
        if self.host == Host::Yylex && tables.next.len() > MOST_DENSE_CELLS {
            let Packed { rows, places, cells } = Packed::new(tables);
            values.extend([
                ("next", wrapped(rows)),
                (
                    "places",
                    wrapped(
                        places.iter().map(|RowPlace { base, row }| format!("{{{base},{row}}}")),
                    ),
                ),
                (
                    "packed",
                    wrapped(
                        cells
                            .iter()
                            .map(|PackedCell { owner, next }| format!("{{{owner},{next}}}")),
                    ),
                ),
            ]);
        } else {
            values.extend([("next", wrapped(&tables.next)), ("packed", String::new())]);
        }
        template::fill(include_str!("automaton.h.in"), &values)
    }

    /// The quick scan as code, if there is a plan. `start_state` is an expression.
    pub(super) fn states(&self, start_state: &str) -> String {
        self.direct
            .as_ref()
            .map(|direct| direct.states(self.tables, start_state))
            .unwrap_or_default()
    }
}
