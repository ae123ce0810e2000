//! EVALUATE, as a chain of conditions.

use crate::diagnostics::Code;
use crate::ir::{Block, Cond, Relation, Stmt};
use crate::semantics::condition::Implied;
use crate::semantics::operand::Sender;
use crate::semantics::{Checked, Checker, error};
use crate::syntax::ast::{Condition, ConditionKind, Evaluate, Selection, SelectionKind};

enum Subject {
    Value(Sender),
    Truth(Cond),
}

impl Checker<'_> {
    pub(super) fn evaluate(&mut self, evaluate: &Evaluate) -> Checked<Block> {
        let subjects: Checked<Vec<_>> = evaluate.subjects.iter().map(|subject| self.evaluated(subject)).collect();
        let subjects = self.reported(subjects);
        let mut branches = Vec::new();
        for branch in &evaluate.branches {
            let (calls, any) = self.with_calls(|this| this.any_when(subjects.as_deref(), &branch.whens));
            branches.push((calls, any, self.block(&branch.body)));
        }
        let other = evaluate.other.as_ref().map_or(Vec::new(), |other| self.block(other));
        Ok(branches.into_iter().rfold(other, |otherwise, (mut block, cond, then)| {
            block.push(Stmt::If { cond, then, otherwise });
            block
        }))
    }

    /// There are no `subjects` if they have errors.
    fn any_when(&mut self, subjects: Option<&[Subject]>, whens: &[Vec<Selection>]) -> Cond {
        whens.iter().fold(Cond::Constant(false), |any, objects| {
            self.either(any, objects[0].span, |this| {
                let all = subjects.map(|subjects| this.when(subjects, objects));
                all.and_then(|all| this.reported(all)).unwrap_or(Cond::Constant(false))
            })
        })
    }

    fn evaluated(&mut self, subject: &Selection) -> Checked<Subject> {
        match &subject.kind {
            SelectionKind::Truth(truth) => Ok(Subject::Truth(Cond::Constant(*truth))),
            SelectionKind::Condition(Condition { kind: ConditionKind::Bare(value), .. })
                if !self.is_condition_name(value) =>
            {
                Ok(Subject::Value(self.sender(value)?))
            }
            SelectionKind::Condition(condition) => Ok(Subject::Truth(self.condition(condition))),
            SelectionKind::Any | SelectionKind::Range { .. } => {
                error(Code::InvalidStatement, subject.span, "this can only follow WHEN")
            }
        }
    }

    fn when(&mut self, subjects: &[Subject], objects: &[Selection]) -> Checked<Cond> {
        if subjects.len() != objects.len() {
            let message = format!("this WHEN has {} objects for {} subjects", objects.len(), subjects.len());
            return error(Code::InvalidStatement, objects[0].span, message);
        }
        subjects
            .iter()
            .zip(objects)
            .try_fold(Cond::Constant(true), |all, (subject, object)| Ok(all.and(self.matches(subject, object)?)))
    }

    fn matches(&mut self, subject: &Subject, object: &Selection) -> Checked<Cond> {
        Ok(match (subject, &object.kind) {
            (_, SelectionKind::Any) => Cond::Constant(true),
            (Subject::Truth(cond), SelectionKind::Truth(truth)) => cond.clone().negated_if(!truth),
            (Subject::Truth(cond), SelectionKind::Condition(condition)) => {
                let other = self.condition(condition);
                cond.clone().and(other.clone()).or(cond.clone().negated().and(other.negated()))
            }
            (Subject::Value(value), SelectionKind::Condition(condition)) => self.condition_with(
                condition,
                &mut Implied { subject: Some(value.clone()), relation: Some(Relation::Equal) },
            ),
            (Subject::Value(value), SelectionKind::Range { negated, range }) => {
                self.within(value, range)?.negated_if(*negated)
            }
            (Subject::Truth(_), SelectionKind::Range { .. }) | (Subject::Value(_), SelectionKind::Truth(_)) => {
                return error(
                    Code::InvalidStatement,
                    object.span,
                    "a value matches only a value, and a condition only a condition",
                );
            }
        })
    }
}
