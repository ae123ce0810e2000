//! INITIALIZE.

use crate::ir::{Block, Kind, Num, Operand, Place, Repeat, Stmt};
use crate::semantics::function::COUNTERS;
use crate::semantics::operand::{Class, Sender};
use crate::semantics::{Checked, Checker};
use crate::source::Span;
use crate::syntax::ast::{Category, Initialize};

/// What one statement puts where.
struct Plan {
    with_filler: bool,
    to_value: Vec<Category>,
    replacing: Vec<(Category, Sender)>,
    to_default: bool,
    span: Span,
}

impl Checker<'_> {
    pub(in crate::semantics) fn initialize(&mut self, statement: &Initialize) -> Checked<Block> {
        let replacing = statement.replacing.iter().map(|(category, value)| Ok((*category, self.sender(value)?)));
        let plan = Plan {
            with_filler: statement.with_filler,
            to_value: statement.to_value.clone(),
            replacing: replacing.collect::<Checked<_>>()?,
            to_default: statement.to_default || (statement.replacing.is_empty() && statement.to_value.is_empty()),
            span: statement.targets[0].span,
        };
        self.each(&statement.targets, |this, target| {
            let place = this.receiver(target)?;
            this.initialize_place(place, &plan)
        })
    }

    /// Gives all of `record` the values that it would start with in WORKING-STORAGE.
    pub(in crate::semantics) fn initialize_afresh(&mut self, record: Place, span: Span) -> Checked<Block> {
        let to_value = Category::ALL.into();
        self.initialize_place(
            record,
            &Plan { with_filler: true, to_value, replacing: Vec::new(), to_default: true, span },
        )
    }

    fn initialize_place(&mut self, place: Place, plan: &Plan) -> Checked<Block> {
        let item = &self.unit.items[place.item];
        let category = match (&item.kind, self.class_at(&place)) {
            (Kind::Group, Class::Group) if !item.children.is_empty() => return self.initialize_group(place, plan),
            _ if place.slice.is_some() => Category::Alphanumeric,
            (Kind::Text { alphabetic: true, .. }, _) => Category::Alphabetic,
            (Kind::Text { .. } | Kind::Group, _) => Category::Alphanumeric,
            (Kind::EditedText(_), _) => Category::AlphanumericEdited,
            (Kind::Edited { .. }, _) => Category::NumericEdited,
            (Kind::Number(_) | Kind::Counter, _) => Category::Numeric,
        };
        let replacement = plan.replacing.iter().find(|(replaced, _)| *replaced == category);
        let sender = match (item.value.clone().filter(|_| plan.to_value.contains(&category)), replacement) {
            (Some(Operand::Number(value)), _) => return Ok(vec![Stmt::set(place, value)]),
            (Some(Operand::Text(from)), _) => return Ok(vec![Stmt::Fill { from, to: place }]),
            (None, Some((_, sender))) => sender.clone(),
            (None, None) if !plan.to_default => return Ok(Vec::new()),
            (None, None) if matches!(category, Category::Numeric | Category::NumericEdited) => Sender::ZERO,
            (None, None) => Sender::SPACES,
        };
        Ok(vec![self.move_to(sender, place, plan.span)?])
    }

    fn initialize_group(&mut self, group: Place, plan: &Plan) -> Checked<Block> {
        let is_plain = !plan.with_filler && plan.to_value.is_empty() && plan.replacing.is_empty();
        let value = self.unit.items[group.item].value.clone();
        if let Some(Operand::Text(from)) = value.filter(|_| plan.to_value.contains(&Category::Alphanumeric)) {
            return Ok(vec![Stmt::Fill { from, to: group }]);
        }
        let is_special = |id| self.unit.items[id].placement.slides || self.is_ascii(&Place::of(id));
        if !is_plain || group.slice.is_some() || self.unit.subtree(group.item).into_iter().any(is_special) {
            return self.initialize_members(&group, plan);
        }
        if self.unit.items[group.item].initializer.is_none() {
            self.unit.items[group.item].initializer = Some(self.initialize_members(&Place::of(group.item), plan)?);
        }
        Ok(vec![Stmt::Initialize(group)])
    }

    fn initialize_members(&mut self, group: &Place, plan: &Plan) -> Checked<Block> {
        let mut block = Vec::new();
        for member in Vec::from_iter(self.unit.members(group.item)) {
            let item = &self.unit.items[member];
            if (item.name.is_none() && item.kind != Kind::Group && !plan.with_filler)
                || self.notes(member).is_index_data
            {
                continue;
            }
            let (mut place, varies) = (group.beside(member), group.slice.is_some());
            let Some(max) = item.occurs.as_ref().map(|occurs| occurs.max) else {
                block.extend(self.initialize_place(if varies { self.sending(place) } else { place }, plan)?);
                continue;
            };
            let counter = COUNTERS[place.subscripts.len()];
            place.subscripts.push(Num::Local(counter));
            let (body, label) = (self.initialize_place(place, plan)?, self.procedures.label("each"));
            let repeat = Repeat::Each(counter, if varies { self.occurrences(member) } else { Num::int(max) });
            block.extend((!body.is_empty()).then_some(Stmt::Loop { label, repeat, body }));
        }
        Ok(block)
    }
}
