//! All that a generated scanner is written from, in either language.

use super::plan::Plan;
use crate::lexer::grammar::Grammar;
use crate::lexer::lanes::Lanes;
use crate::lexer::tables::Tables;

pub(super) struct Blueprint<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) tables: Tables,
    /// For the direct style.
    pub(super) plan: Option<Plan>,
    pub(super) lanes: Option<Lanes>,
    /// If so, the kinds in the tables are the numbers of rules.
    pub(super) tells_rules: bool,
}
