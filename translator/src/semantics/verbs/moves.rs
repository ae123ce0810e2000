//! MOVE and SET, and the pairs that CORRESPONDING makes.

use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::data::MovedText;
use crate::ir::{
    Access, Argument, Block, Encoding, ItemId, Kind, Num, Numeric, Operand, Place, Receiver, Runtime, Stmt, Storage,
    Store, Text, Update, Visitor, Yield,
};
use crate::semantics::condition::is_repeating;
use crate::semantics::figurative::needs_item;
use crate::semantics::function::COUNTERS;
use crate::semantics::index::{DIGIT_VALUE, checked_digits};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::special_names::Device;
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name, SetAction};

impl Checker<'_> {
    pub(super) fn move_statement(&mut self, source: &Expr, targets: &[Expr]) -> Checked<Block> {
        if needs_item(source) {
            return self.each(targets, |this, target| {
                let to = this.receiver(target)?;
                Ok(vec![match this.fitted_move(source, &to)? {
                    Some(fitted) => fitted,
                    None => this.sender(source).and_then(|sender| this.move_to(sender, to, source.span))?,
                }])
            });
        }
        let sender = self.sender(source);
        let places: Vec<_> = targets.iter().map(|target| self.receiver(target)).collect();
        let places: Vec<_> = places.into_iter().filter_map(|place| self.reported(place)).collect();
        let (mut sender, mut block) = (sender?, Vec::new());
        if places.len() > 1 {
            self.settle(&mut sender, &places, &mut block);
        }
        for place in places {
            block.push(match self.fitted_move(source, &place)? {
                Some(fitted) => fitted,
                None => self.move_to(sender.clone(), place, source.span)?,
            });
        }
        Ok(block)
    }

    /// Works out once whatever in `sender` could change while `receivers` are being set.
    fn settle(&self, sender: &mut Sender, receivers: &[Place], block: &mut Block) {
        let earlier = &receivers[..receivers.len() - 1];
        match sender {
            Sender::Item(place) => {
                let (start, length) = place.slice.as_deref_mut().map_or((None, None), |slice| slice.parts_mut());
                let positions = place.subscripts.iter_mut().zip(COUNTERS);
                for (number, local) in
                    positions.chain(start.map(|it| (it, "start"))).chain(length.map(|it| (it, "length")))
                {
                    if self.depends_on(number, earlier) {
                        block.push(Stmt::Let {
                            local,
                            value: Operand::Number(std::mem::replace(number, Num::Local(local))),
                        });
                    }
                }
            }
            Sender::Text(text @ (Text::Call(_) | Text::Slice(..))) => {
                block.push(Stmt::Let {
                    local: "value",
                    value: Operand::Text(std::mem::replace(text, Text::Local("value"))),
                });
            }
            Sender::Number(Num::Literal { .. } | Num::Float(_), _) | Sender::Text(_) => {}
            Sender::Number(number, text) => {
                block.push(Stmt::Let {
                    local: "value",
                    value: Operand::Number(std::mem::replace(number, Num::Local("value"))),
                });
                if let Some(Text::Formatted(formatted, _)) = text {
                    **formatted = Num::Local("value");
                }
            }
        }
    }

    /// Whether storing into any of `places` could change `number`.
    pub(super) fn depends_on(&self, number: &Num, places: &[Place]) -> bool {
        let mut depends = false;
        (|read: &Place, _: Access| depends |= places.iter().any(|place| self.unit.may_overlap(place.item, read.item)))
            .num(number);
        depends
    }

    pub(in crate::semantics) fn move_to(&self, sender: Sender, to: Place, span: Span) -> Checked<Stmt> {
        let is_justified =
            matches!(self.unit.items[to.item].kind, Kind::Text { justified: true, .. }) && to.slice.is_none();
        let is_text = to.slice.is_some() || matches!(self.unit.items[to.item].kind, Kind::Text { .. } | Kind::Group);
        let bytes = |sender| match sender {
            Sender::Item(place) if self.unit.items[place.item].kind != Kind::Counter => Ok(self.text_at(place)),
            other => self.as_text(other, span),
        };
        Ok(match (self.class_of(&sender), self.class_at(&to)) {
            (Class::Group, _) | (_, Class::Group) if is_justified || is_text => Stmt::Move { from: bytes(sender)?, to },
            (Class::Alphanumeric | Class::Group, Class::Numeric) if self.unit.items[to.item].kind == Kind::Counter => {
                return error(Code::InvalidOperand, span, "an index-name takes only a number");
            }
            (Class::Group, _) | (_, Class::Group) => Stmt::Fill { from: bytes(sender)?, to },
            (_, Class::Alphanumeric) => Stmt::Move { from: self.as_text(sender, span)?, to },
            (Class::Numeric | Class::Zero, _) => {
                self.numeric_move(self.with_lasting_sign(self.as_number(sender, span)?, &to), to)
            }
            (Class::Edited, _) => match sender {
                Sender::Item(from) => Stmt::set(to, Num::Item(from)),
                other => Stmt::Move { from: bytes(other)?, to },
            },
            (Class::Alphanumeric, _) => {
                let from = bytes(sender)?;
                let page = self.charset().page();
                let is_digits = self
                    .constant_bytes(&from)
                    .is_some_and(|all| all.iter().all(|&it| page.latin1(it).is_ascii_digit()));
                match is_repeating(&from) {
                    true if !is_digits => Stmt::Fill { from, to },
                    _ if is_digits => Stmt::Move { from, to },
                    _ => self.text_to_number(from, to),
                }
            }
        })
    }

    /// A negative literal of which `to` keeps no digit becomes a field, as only a field's sign survives that.
    fn with_lasting_sign(&self, value: Num, to: &Place) -> Num {
        let (
            &Num::Literal { units: units @ -999_999_999_999_999_999..0, scale: scale @ 0..=18 },
            &Kind::Number(format),
        ) = (&value, &self.unit.items[to.item].kind)
        else {
            return value;
        };
        let digit = |power: i32| {
            u32::try_from(power + scale).ok().and_then(|it| 10_i128.checked_pow(it)).map_or(0, |it| units / it % 10)
        };
        let keeps_digit = (-format.scale..i32::from(format.digits) - format.scale).any(|power| digit(power) != 0);
        if keeps_digit || !format.signed || !matches!(format.encoding, Encoding::Zoned { .. } | Encoding::Packed) {
            return value;
        }
        let field = Runtime::new(Receiver::Path("SignedZoned::<36, 18>"), "new", [Argument::Value(value)]);
        Num::Call(Box::new(field), Yield::Decimal { digits: 36, scale: 18 })
    }

    fn numeric_move(&self, value: Num, to: Place) -> Stmt {
        if let (Num::Item(from), Kind::Number(format), true) =
            (&value, &self.unit.items[to.item].kind, self.rules.data.moves_missing_sign)
            && matches!(self.unit.items[from.item].kind, Kind::Number(Numeric { signed: false, .. }))
            && format.signed
            && matches!(format.encoding, Encoding::ZONED | Encoding::Packed)
        {
            return Stmt::Fill { from: Text::Formatted(Box::new(value), Numeric { signed: false, ..*format }), to };
        }
        Stmt::Store(Store { rounded: self.rounds_unasked(&value, &to), to, update: Update::Set, value })
    }

    fn text_to_number(&self, from: Text, to: Place) -> Stmt {
        match self.rules.data.moved_text {
            MovedText::Parsed if self.scope().special.decimal_comma => Stmt::Move {
                from: Runtime::new(Receiver::Prelude, "DecimalComma", [Argument::Source(from)]).text(),
                to,
            },
            MovedText::Parsed => Stmt::Move { from, to },
            MovedText::Digits => {
                Stmt::set(to, Num::Call(Box::new(Runtime::new(Receiver::Text(from), "digit_value", [])), DIGIT_VALUE))
            }
            MovedText::CheckedDigits => Stmt::set(to, checked_digits(from, "R051")),
        }
    }

    pub(super) fn move_corresponding(&mut self, source: &Expr, target: &Expr) -> Checked<Block> {
        let pairs = self.corresponding(source, target)?;
        pairs
            .into_iter()
            .map(|(from, to)| self.move_to(Sender::Item(self.sending(from)), self.receiving(to), source.span))
            .collect()
    }

    /// The items of two groups that have the same names all the way down, where at least one is elementary.
    pub(super) fn corresponding(&mut self, source: &Expr, target: &Expr) -> Checked<Vec<(Place, Place)>> {
        let mut group = |expr: &Expr| match self.receiver(expr)? {
            place if self.class_at(&place) == Class::Group => Ok(place),
            _ => error(Code::InvalidOperand, expr.span, "CORRESPONDING needs a group"),
        };
        let (from, to) = (group(source)?, group(target)?);
        let mut pairs = Vec::new();
        self.pair(from.item, to.item, &mut pairs);
        if pairs.is_empty() {
            self.diagnostics.push(Diagnostic::warning(
                Code::NothingCorresponds,
                source.span,
                "these groups have no items in common",
            ));
        }
        Ok(pairs.into_iter().map(|(a, b)| (from.beside(a), to.beside(b))).collect())
    }

    fn pair(&self, from: ItemId, to: ItemId, pairs: &mut Vec<(ItemId, ItemId)>) {
        let items = &self.unit.items;
        let takes_part = |&id: &ItemId| {
            let item = &items[id];
            item.name.is_some()
                && item.occurs.is_none()
                && item.storage == Storage::Member
                && !self.notes(id).is_index_data
        };
        for a in self.unit.members(from).filter(takes_part) {
            match self.unit.members(to).filter(|&b| items[a].name == items[b].name).find(takes_part) {
                Some(b) if items[a].kind == Kind::Group && items[b].kind == Kind::Group => self.pair(a, b, pairs),
                Some(b) => pairs.push((a, b)),
                None => {}
            }
        }
    }

    pub(super) fn set(&mut self, targets: &[Expr], action: &SetAction) -> Checked<Block> {
        let (update, value) = match action {
            SetAction::ToTruth(truth) => return self.each(targets, |this, target| this.set_condition(target, *truth)),
            SetAction::ToEntry(name) => return self.set_to_entry(targets, name),
            SetAction::To(value) => (Update::Set, value),
            SetAction::UpBy(value) => (Update::Add, value),
            SetAction::DownBy(value) => (Update::Subtract, value),
        };
        if targets.iter().any(|target| matches!(target.kind, ExprKind::AddressOf(_))) {
            return self.set_addresses(targets, update, value);
        }
        let places = targets.iter().map(|target| self.numeric_receiver(target, false)).collect::<Checked<Vec<_>>>()?;
        let (value, mut block) = (self.number(value)?, Vec::new());
        let value = self.once(value, &places, &mut block);
        for to in places {
            let check = self.index_check(&to, &value).filter(|_| update == Update::Set);
            let value = self.checked_position(self.converted_index(value.clone(), to.item));
            block.extend([Stmt::Store(Store { to, update, value, rounded: false })].into_iter().chain(check));
        }
        Ok(block)
    }

    fn set_condition(&mut self, target: &Expr, truth: bool) -> Checked<Block> {
        let Some((condition, place)) = self.condition_name(target)? else {
            self.sender(target)?;
            return error(Code::WrongKind, target.span, "only a level 88 entry can be set to TRUE or FALSE");
        };
        let scope = self.scope();
        match (truth, scope.true_values.get(&condition), scope.false_values.get(&condition)) {
            (true, Some(ranges), _) => {
                let meaning = self.condition_setter(&ranges[0].first.clone(), &place)?;
                Ok(vec![Stmt::SetCondition { condition, place, meaning }])
            }
            (false, _, Some(value)) => self.condition_setter(&value.clone(), &place),
            _ => error(Code::InvalidStatement, target.span, "this condition-name has no value for that setting"),
        }
    }

    /// Places `value` as a VALUE clause would: text is neither edited nor justified.
    pub(in crate::semantics) fn condition_setter(&mut self, value: &Expr, place: &Place) -> Checked<Block> {
        let (sender, to) = (self.sender(value)?, self.receiving(place.clone()));
        Ok(vec![match (self.class_of(&sender), &self.unit.items[to.item].kind) {
            (Class::Alphanumeric, Kind::EditedText(_) | Kind::Edited { .. }) => {
                Stmt::Fill { from: self.as_text(sender, value.span)?, to }
            }
            _ => self.move_to(sender, to, value.span)?,
        }])
    }

    pub(super) fn set_switch(&self, name: &Name, on: bool) -> Checked<Block> {
        let Some(Device::Switch(number)) = self.device(&name.text) else {
            return error(Code::WrongKind, name.span, format!("{} is not a switch", name.text));
        };
        let arguments = [Argument::Integer(Num::int(number)), Argument::Bool(on)];
        Ok(vec![Stmt::Runtime(Runtime::new(Receiver::Run, "set_switch", arguments))])
    }
}
