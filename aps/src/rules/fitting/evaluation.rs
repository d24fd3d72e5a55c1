//! How each sheet departs from the reference engine's record.

use super::Fitted;
use crate::rules::Relation::EvaluatesTo;
use crate::rules::{Evaluation, Sheet};
use crate::syntax::Level;

impl Fitted<Evaluation> {
    pub(crate) fn fit(mut self, sheet: Sheet) -> Self {
        for index in 0..self.pieces.len() {
            self.fit_piece(index, sheet);
        }
        self
    }

    /// A piece is fitted before its premises are.
    fn fit_piece(&mut self, index: usize, sheet: Sheet) {
        use Evaluation::*;
        let is_2022 = matches!(sheet, Sheet::Of2022(_));
        match self.pieces[index].rule {
            Prog if sheet.level() == Level::Aps0 => self.absorb(index, 0),
            Decs if sheet == Sheet::Notes => self.merge_definition(index),
            End1 if sheet == Sheet::Notes => self.return_as_a_statement(index, Stats1),
            Stats0 | Stats1 if sheet.ends_on_a_statement(EvaluatesTo) => {
                self.end_on_the_statement(index, Last);
            }
            Set => self.fold_variable(index, 1, sheet),
            Ref => self.fold_variable(index, 0, sheet),
            Call | CallR => self.call(index, sheet),
            // The notes evaluate the function, even if it is a name.
            Afp | AfpR if sheet != Sheet::Notes => self.call(index, sheet),
            LIdHeld => self.pieces[index].rule = if is_2022 { LId0 } else { LId1 },
            // In 2022 these two differ by what is indexed: a constant, or a cell.
            LNth1 | LNth2 if is_2022 => {
                if self.rule_of(index, 0) == Some(LId1) {
                    self.absorb(index, 0);
                    self.pieces[index].rule = LNth1;
                } else {
                    self.pieces[index].rule = LNth2;
                }
            }
            _ => {}
        }
    }

    fn fold_variable(&mut self, index: usize, rank: usize, sheet: Sheet) {
        let is_variable = self.rule_of(index, rank) == Some(Evaluation::LId0);
        if is_variable && !sheet.judges_variable_of(self.pieces[index].form) {
            self.absorb(index, rank);
        }
    }

    /// A call of a block: its arguments may be addresses, and a name is only looked up.
    fn call(&mut self, index: usize, sheet: Sheet) {
        if sheet.has_val(EvaluatesTo) {
            self.pass_by_value(index, 1, Evaluation::Val);
        }
        if self.rule_of(index, 0) == Some(Evaluation::Id2) {
            self.absorb(index, 0);
        }
    }
}
