//! Compiling conjunction, disjunction, if-then-else and cut.

use super::body::{Conditional, Goal, Variables};
use super::clause::{ClauseCompiler, Sequel, State};
use super::instruction::{Address, Instruction, Scope};
use super::stubs::FAIL;
use crate::term::Cell;

impl ClauseCompiler<'_> {
    pub(super) fn goal(&mut self, goal: &Goal, sequel: Sequel) {
        match goal {
            Goal::Call { term, source } => {
                self.locate(*source);
                self.call(*term, sequel);
            }
            Goal::Level(variable) => {
                self.neck(sequel.live);
                self.level(*variable);
                self.proceed(sequel);
            }
            Goal::Cut { level, source } => {
                self.cut(*level, *source, sequel.live);
                self.proceed(sequel);
            }
            Goal::And(goals) => self.conjunction(goals, sequel),
            Goal::Or(branches) => {
                self.prepare_branches(goal, sequel);
                self.disjunction(goal, branches, sequel);
            }
            Goal::If(conditional) => {
                self.prepare_branches(goal, sequel);
                self.conditional(conditional, sequel);
            }
            Goal::Guarded(scope, goal) => {
                self.goal(goal, Sequel { scope: sequel.scope.entering(*scope), ..sequel })
            }
        }
    }

    fn live_before(&self, goal: &Goal, live_after: &Variables) -> Variables {
        let mut live = live_after.clone();
        goal.add_variables(self.pool, &mut live);
        live
    }

    fn conjunction(&mut self, goals: &[Goal], sequel: Sequel) {
        let Some((last, earlier)) = goals.split_last() else { return self.proceed(sequel) };
        let mut sequels: Vec<(Variables, Scope)> = Vec::new();
        for following in goals[1..].iter().rev() {
            let (live, scope) =
                sequels.last().map_or((sequel.live, sequel.scope), |(live, scope)| (live, *scope));
            let scope = if following.cuts() { Scope::Committed } else { scope };
            sequels.push((self.live_before(following, live), scope));
        }
        for (goal, (live, scope)) in earlier.iter().zip(sequels.iter().rev()) {
            self.goal(goal, Sequel { live, last: false, scope: *scope });
        }
        self.goal(last, sequel);
    }

    fn cut(&mut self, level: usize, source: Cell, live: &Variables) {
        if self.before_neck && level == self.cut_level {
            if std::mem::take(&mut self.has_alternative) {
                self.emit(Instruction::Commit);
            }
            return self.neck(live);
        }
        self.locate(source);
        let level = self.operand(Cell::slot(level));
        self.emit(Instruction::Cut { level });
    }

    /// Branches that meet again must agree on where the variables are: all in the frame.
    fn prepare_branches(&mut self, construct: &Goal, sequel: Sequel) {
        let own = self.live_before(construct, &Variables::new());
        self.neck(&(&own | sequel.live));
        if !sequel.last {
            for &variable in own.intersection(sequel.live) {
                if !self.is_seen(variable) {
                    self.operand(Cell::slot(variable));
                }
            }
            self.allocate();
            self.save(sequel.live);
        }
    }

    /// Compiles a branch, and adds its jump to the meeting point to `joins`.
    fn branch(&mut self, goal: &Goal, sequel: Sequel, joins: &mut Vec<Address>) {
        self.goal(goal, sequel);
        if !sequel.last {
            joins.push(self.emit(Instruction::Jump { to: FAIL }));
        }
    }

    fn join(&mut self, joins: Vec<Address>, before: State) {
        joins.into_iter().for_each(|jump| self.definitions.code.land(jump));
        self.state = before;
        self.forget_registers();
    }

    fn disjunction(&mut self, construct: &Goal, branches: &[Goal], sequel: Sequel) {
        let Some((last, earlier)) = branches.split_last() else { return };
        self.save(&self.live_before(construct, sequel.live));
        let before = self.state.clone();
        let mut joins = Vec::new();
        for branch in earlier {
            let choice = self.emit(Instruction::PushChoice { alternative: FAIL });
            self.branch(branch, sequel, &mut joins);
            self.join(vec![choice], before.clone());
        }
        self.goal(last, sequel);
        self.join(joins, before);
    }

    fn conditional(&mut self, parts: &Conditional, sequel: Sequel) {
        let mut joins = Vec::new();
        let before = if self.is_test(&parts.condition) {
            let before = self.state.clone();
            let mut exits = Vec::new();
            self.tests(&parts.condition, &mut exits);
            self.branch(&parts.then, sequel, &mut joins);
            exits.into_iter().for_each(|exit| self.definitions.code.land(exit));
            self.state = before.clone();
            before
        } else {
            self.save(&self.live_before(&parts.otherwise, sequel.live));
            let before = self.state.clone();
            let choice = self.committed_condition(parts, sequel);
            self.branch(&parts.then, sequel, &mut joins);
            self.join(vec![choice], before.clone());
            before
        };
        self.goal(&parts.otherwise, sequel);
        self.join(joins, before);
    }

    /// Compiles a condition under a choice point, and gives the instruction that pushes it.
    fn committed_condition(&mut self, parts: &Conditional, sequel: Sequel) -> Address {
        self.level(parts.level);
        let choice = self.emit(Instruction::PushChoice { alternative: FAIL });
        let mut live = self.live_before(&parts.then, sequel.live);
        live.insert(parts.level);
        // If the condition binds nothing that is used, one of its solutions is as good as another.
        let own = self.live_before(&parts.condition, &Variables::new());
        let binds_nothing =
            own.iter().all(|&variable| !self.is_seen(variable) && !live.contains(&variable));
        let (condition, scope) = match &parts.condition {
            Goal::Guarded(Scope::Committed, goal) if binds_nothing => (&**goal, Scope::Negated),
            condition => (condition, sequel.scope),
        };
        self.goal(condition, Sequel { live: &live, last: false, scope });
        self.locate(parts.source);
        let level = self.operand(Cell::slot(parts.level));
        self.emit(if parts.soft {
            Instruction::SoftCut { level }
        } else {
            Instruction::Cut { level }
        });
        choice
    }
}
