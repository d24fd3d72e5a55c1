//! What a paused machine is about to do, read from its next task.

use super::{Machine, Task};
use crate::interpreter::cell::{Cell, Location};
use crate::interpreter::rule::Rule;
use crate::interpreter::value::Value;
use crate::proof::Form;
use crate::rules::Sheet;
use crate::runtime;
use crate::source::Span;
use crate::typing::Type;
use crate::typing::tree::{Body, CommandKind, Expr, ExprKind, Function, Nodes, Place, PlaceKind};

impl Task {
    /// Whether it begins a command, or the expression that is the body of `function`.
    #[inline]
    pub(crate) fn is_a_beginning(self, function: &Function) -> bool {
        match (self, function.body) {
            (Self::Command(_), _) => true,
            (Self::Expression(expression), Body::Expr(body)) => expression == body,
            _ => false,
        }
    }

    /// The form that it works on. What only puts commands in sequence has none.
    pub(crate) fn span(self, function: &Function) -> Option<Span> {
        use Task::*;
        let nodes = &function.nodes;
        match self {
            Command(command) | Const(command) | Loop(command, _) | Loop1(command) => {
                Some(nodes[command].span)
            }
            Expression(expression) => Some(nodes[expression].span),
            Cell(place) | Vector(place) | LNth1(place) | LNth2(place) => Some(nodes[place].span),
            Address(_, span) | End1(span) | Set(span) | Echo(span) | Branch(span, ..) => Some(span),
            Prim1(span) | Prim2(_, span) | And(span, _) | Or(span, _) | If(span, ..) => Some(span),
            Alloc(span) | Len(span) | Nth(span) | Vset(span) | ExpectResult(span) => Some(span),
            Apply { call, .. } => call,
            Return { .. } => Some(match function.body {
                Body::Expr(body) => nodes[body].span,
                Body::Block(body) => nodes[body].closing_bracket(),
            }),
            Block(_) | UnsureBlock(_) | Commands(_) | LeaveBlock(_) | Stats(_) | Conclude => None,
        }
    }
}

impl Machine {
    /// The rule of `sheet` that `task` applies, now that its premises have told which it is.
    pub(crate) fn applying(&self, function: &Function, task: Task, sheet: Sheet) -> Option<Rule> {
        let nodes = &function.nodes;
        let if_true = |yes, no| if self.operand(0).int() == 1 { yes } else { no };
        match task {
            Task::Command(command) => match &nodes[command].kind {
                CommandKind::Var(_) => Some(Rule::Var),
                CommandKind::Routine(_, function) => Some(Rule::of_definition(function)),
                _ => None,
            },
            Task::Expression(expression) if self.is_looked_up(&nodes[expression], sheet) => None,
            Task::Expression(expression) => Rule::at_once(&nodes[expression]),
            Task::Address(..) => Some(Rule::Ref),
            Task::Cell(place) => self.rule_of_cell(&nodes[place], sheet),
            Task::Vector(place) => rule_of_indexed_name(&nodes[place], sheet),
            Task::LNth1(place) => Some(rule_of_element(nodes, &nodes[place], Rule::LNth1, sheet)),
            Task::LNth2(place) => Some(rule_of_element(nodes, &nodes[place], Rule::LNth2, sheet)),
            Task::End1(_) => Some(Rule::End1),
            Task::Const(_) => Some(Rule::Const),
            Task::Set(_) => Some(Rule::Set),
            Task::Echo(_) => Some(Rule::Echo),
            Task::Branch(..) => Some(if_true(Rule::Branch1, Rule::Branch0)),
            Task::Loop(..) if self.operand(0).int() == 0 => Some(Rule::Loop0),
            Task::Loop1(_) if self.returned.is_some() => Some(Rule::Loop1B),
            Task::Loop1(_) => Some(Rule::Loop1A),
            Task::Prim1(_) => Some(Rule::Prim1),
            Task::Prim2(..) => Some(Rule::Prim2),
            Task::And(..) => Some(if_true(Rule::And1, Rule::And0)),
            Task::Or(..) => Some(if_true(Rule::Or1, Rule::Or0)),
            Task::If(..) => Some(if_true(Rule::If1, Rule::If0)),
            Task::Alloc(_) => Some(Rule::Alloc),
            Task::Len(_) => Some(Rule::Len),
            Task::Nth(_) => Some(Rule::Nth),
            Task::Vset(_) => Some(Rule::Vset),
            Task::Apply { count, .. } => Some(Rule::of_callee(self.operand(count))),
            Task::Loop(..) | Task::ExpectResult(_) | Task::Return { .. } | Task::Conclude => None,
            Task::Block(_) | Task::UnsureBlock(_) | Task::LeaveBlock(_) => None,
            Task::Commands(_) | Task::Stats(_) => None,
        }
    }

    /// The rules that may apply to the form of `task`: several, while a premise has yet to tell.
    pub(crate) fn candidates(&self, function: &Function, task: Task, sheet: Sheet) -> Vec<Rule> {
        if let Some(rule) = self.applying(function, task, sheet) {
            return vec![rule];
        }
        let nodes = &function.nodes;
        let mut rules = match task {
            Task::Command(command) => match &nodes[command].kind {
                CommandKind::Const(..) => vec![Rule::Const],
                CommandKind::Echo(_) => vec![Rule::Echo],
                CommandKind::Set(..) => vec![Rule::Set],
                CommandKind::If(..) => vec![Rule::Branch1, Rule::Branch0],
                CommandKind::While(..) => vec![Rule::Loop1A, Rule::Loop1B, Rule::Loop0],
                CommandKind::Call(call) => self.rules_of_call(&nodes[call.callee]),
                CommandKind::Return(_) => vec![Rule::End1],
                CommandKind::Var(_) | CommandKind::Routine(..) => Vec::new(),
            },
            Task::Expression(expression) => match &nodes[expression].kind {
                ExprKind::Call(call) => self.rules_of_call(&nodes[call.callee]),
                other => Rule::after_operands(other).to_vec(),
            },
            Task::Loop(..) => vec![Rule::Loop1A, Rule::Loop1B],
            Task::ExpectResult(_) | Task::Return { .. } => vec![Rule::of_call(function)],
            _ => Vec::new(),
        };
        // Only a function has a `RETURN`.
        let may_return = !function.ty.is_procedure();
        rules.retain(|&rule| rule.is_in(sheet) && (may_return || rule != Rule::Loop1B));
        rules
    }

    /// The cell that `task` writes, and what it puts there.
    #[inline]
    pub(crate) fn writing(&self, task: Task) -> Option<(Location, Cell)> {
        match task {
            Task::Set(_) => Some((self.operand(0).location(), self.operand(1).cell())),
            Task::Vset(_) => Some((self.indexed(1)?, self.operand(0).cell())),
            _ => None,
        }
    }

    /// The element given by a vector and an index that are under `above` other operands.
    pub(in crate::interpreter) fn indexed(&self, above: usize) -> Option<Location> {
        let vector = self.operand(above + 1).vector();
        let index = usize::try_from(self.operand(above).int()).ok()?;
        if index >= self.store.get(vector).len() {
            return None;
        }
        Some(Location::element(vector, index))
    }

    /// What the call that is about to end gives to its caller, or else what an ended run of this
    /// `result` type has given.
    pub(in crate::interpreter) fn returning(
        &self,
        result: Option<&Type>,
    ) -> Option<runtime::Value> {
        let (value, ty) = match self.upcoming() {
            None => (self.stack.values.last()?, result?),
            Some((function, Task::Return { .. })) => (self.result()?, function.ty.result()),
            Some(_) => return None,
        };
        self.store.export(value, ty, &self.globals.functions.clone())
    }

    /// What the current call gives to its caller, once that is known.
    pub(in crate::interpreter) fn result(&self) -> Option<&Value> {
        match self.upcoming()? {
            (Function { body: Body::Expr(_), .. }, Task::Return { .. }) => self.stack.values.last(),
            _ => self.returned.as_ref(),
        }
    }

    /// The value of a premise, which is under `above` others.
    pub(crate) fn operand(&self, above: usize) -> &Value {
        &self.stack.values[self.stack.values.len() - 1 - above]
    }

    fn rules_of_call(&self, callee: &Expr) -> Vec<Rule> {
        match &callee.kind {
            ExprKind::Name(name) => vec![Rule::of_callee(self.stack.get(name.access))],
            _ => vec![Rule::App, Rule::AppR, Rule::Afp, Rule::AfpR],
        }
    }

    /// Whether the next task names a block to call, which on the sheet is only a side condition.
    fn is_looked_up(&self, expression: &Expr, sheet: Sheet) -> bool {
        let ExprKind::Name(name) = &expression.kind else { return false };
        let Value::Closure(closure) = self.stack.get(name.access) else { return false };
        let is_judged = match Rule::of_call(&closure.function) {
            Rule::Call | Rule::CallR => false,
            Rule::Afp | Rule::AfpR => sheet == Sheet::Notes,
            _ => true,
        };
        // It is the callee if all the arguments are still to come.
        let mut later = self.tasks.iter().rev().skip(1).enumerate();
        let next = later.find(|(_, task)| !matches!(task, Task::Expression(_) | Task::Address(..)));
        !is_judged
            && matches!(next, Some((waiting, &Task::Apply { count, .. })) if waiting == count)
    }

    fn rule_of_cell(&self, place: &Place, sheet: Sheet) -> Option<Rule> {
        let is_set = matches!(self.tasks[..], [.., Task::Set(_), _]);
        let form = if is_set { Form::Statement } else { Form::Argument };
        match place.kind {
            PlaceKind::Name(_) if sheet.judges_variable_of(form) => Some(Rule::LId0),
            PlaceKind::Constant => Some(Rule::Set),
            _ => None,
        }
    }
}

fn rule_of_indexed_name(place: &Place, sheet: Sheet) -> Option<Rule> {
    let PlaceKind::Name(name) = &place.kind else { return None };
    match sheet {
        Sheet::Of2022(_) if name.binding.ty.is_reference() => Some(Rule::LId0),
        Sheet::Of2022(_) => None,
        _ => Some(Rule::LId1),
    }
}

/// In 2022, LNTH1 and LNTH2 differ by what is indexed: a constant, or a cell.
fn rule_of_element(nodes: &Nodes, place: &Place, usual: Rule, sheet: Sheet) -> Rule {
    let (Sheet::Of2022(_), PlaceKind::Element(vector, _)) = (sheet, &place.kind) else {
        return usual;
    };
    match &nodes[*vector].kind {
        PlaceKind::Name(name) if !name.binding.ty.is_reference() => Rule::LNth1,
        _ => Rule::LNth2,
    }
}
