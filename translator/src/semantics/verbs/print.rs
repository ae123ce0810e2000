//! WRITE, and with it the movement of paper: ADVANCING, POSITIONING, END-OF-PAGE and form overflow.

use super::io::Used;
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::files::{Control, PageEnd};
use crate::ir::{
    Argument, Block, Cond, ItemId, Num, Organization, Outcome, Place, Receiver, Runtime, Stmt, Text, rewrite,
};
use crate::semantics::device::Device;
use crate::semantics::files::{Medium, page_of};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, Advance, Expr, ExprKind};

const PAGE: Argument = Argument::Constant("Advance::Page");
const COPY_CONTROL: &str = "copy_control";

/// What moves the paper.
enum Motion {
    Advance(Argument),
    /// An item that holds an ASA control character.
    Control(Place),
}

impl Checker<'_> {
    pub(super) fn write(&mut self, write: &ast::Write) -> Checked<Block> {
        let (end_of_page, invalid_key) = (self.branches(&write.end_of_page), self.branches(&write.invalid_key));
        let (file, record, mut block) = self.record_of_file(&write.record, write.from.as_ref(), false)?;
        file.require(write.advancing.is_none() || !file.is_keyed(), "only a sequential file takes ADVANCING")?;
        block.extend(self.before_writing(&file, true)?);
        let call = match &write.advancing {
            None => self.output(&file, record, ["write", "write_sized", "write_at", "write_sized_at"]),
            Some(advancing) => self.write_advancing(&file, record, advancing)?,
        };
        let mut after = Vec::from_iter(file.report_slot().filter(|_| file.slot().is_none()));
        if self.rules.files.printing.control == Control::Reserved && file.organization <= Organization::Line {
            after.push(Stmt::Runtime(file.call(COPY_CONTROL, [Argument::CharsMut(file.info.area.clone())])));
        }
        if !end_of_page.is_empty() {
            after.push(end_of_page.test(self.page_end(&file)?));
        }
        after.extend(self.form_overflow(&file));
        block.extend(file.set_linage());
        block.extend(self.operation(&file, call, Some((Outcome::InvalidKey, invalid_key)), after)?);
        Ok(block)
    }

    /// Only when every WRITE has been seen is it known which files have no control byte to fill.
    pub(in crate::semantics) fn drop_needless_controls(&mut self) {
        let files = &self.unit.files;
        let is_needless = |stmt: &Stmt| {
            matches!(stmt, Stmt::Runtime(Runtime { receiver: Receiver::File(file), name: COPY_CONTROL, .. })
                if files[*file].setup.iter().all(|(step, _)| *step != "control_byte"))
        };
        let paragraphs = &mut self.unit.programs[self.current].paragraphs;
        for id in paragraphs.ids() {
            rewrite(&mut paragraphs[id].body, &mut |stmt, out| out.extend((!is_needless(&stmt)).then_some(stmt)));
        }
    }

    /// WRITE AFTER ADVANCING, for a report's line, which has no control byte of its own.
    pub(in crate::semantics) fn print_line(
        &mut self,
        file: &Used,
        code: Option<Text>,
        line: Place,
        advance: Argument,
    ) -> Checked<Block> {
        file.require(!file.is_keyed(), "only a sequential file can hold a report")?;
        self.move_paper(file, self.rules.files.printing.control, true);
        let name = if code.is_some() { "print_coded_line" } else { "print_line" };
        let arguments = code.into_iter().chain([Text::Item(line)]).map(Argument::Chars).chain([advance]);
        self.operation(file, file.call(name, Vec::from_iter(arguments)), None, Vec::new())
    }

    fn write_advancing(&mut self, file: &Used, record: ItemId, advancing: &ast::Advancing) -> Checked<Runtime> {
        let mut control = self.rules.files.printing.control;
        let is_positioned = control == Control::Positioned;
        let motion = match &advancing.amount {
            Advance::Page => Motion::Advance(PAGE),
            Advance::Positioning(amount) if control == Control::Absent => {
                return Err(unsupported(amount.span, "POSITIONING"));
            }
            Advance::Positioning(amount) => {
                control = Control::Reserved;
                self.remove_step(file.id, "control_byte");
                self.positioning(amount)?
            }
            Advance::Channel(channel) => Motion::Advance(self.channel_of(channel)?),
            Advance::By(amount) => match self.carriage_name(amount)? {
                Some(advance) => Motion::Advance(advance),
                None if is_positioned => self.positioning(amount)?,
                None => Motion::Advance(lines(self.number(amount)?)),
            },
        };
        self.move_paper(file, control, matches!(advancing.amount, Advance::Positioning(_)));
        let line = file.info.length.map_or(self.sending(Place::of(record)), |length| file.info.first(Num::of(length)));
        let (name, motion) = match motion {
            Motion::Control(item) => ("write_positioned", Argument::Chars(Text::Item(item))),
            Motion::Advance(advance) if advancing.before && !is_positioned => ("write_before", advance),
            Motion::Advance(advance) => ("write_after", advance),
        };
        Ok(file.call(name, [Argument::Chars(Text::Item(line)), motion]))
    }

    /// Tells the handle of a vendor's file that it has carriage control, which bears on its plain WRITEs too. A
    /// line file of the standard's kind is left alone, unless the verb requires it.
    fn move_paper(&mut self, file: &Used, control: Control, is_required: bool) {
        let (rules, clauses) = (self.rules.files, &file.info.vendor);
        let is_text = file.organization == Organization::Line;
        let is_plain_text = is_text && (!rules.all_follow_vendor || matches!(clauses.medium, Medium::Console(_)));
        let Some(vendor) = rules.vendor.filter(|_| !is_plain_text || is_required) else {
            return;
        };
        self.add_step(file.id, "vendor", [Argument::Constant(vendor)]);
        let is_spooled = control != Control::Absent && clauses.has_twin && !is_text && file.info.linage.is_none();
        if clauses.medium == Medium::Printer || !(rules.printing.spools || is_spooled) {
            self.add_step(file.id, "printer", []);
        }
        let byte = match control {
            Control::Absent => return,
            Control::Added => "ControlByte::Added",
            Control::Reserved | Control::Positioned => "ControlByte::Reserved",
        };
        self.add_step(file.id, "control_byte", [Argument::Constant(byte)]);
    }

    /// The move that a mnemonic stands for, if `amount` is one.
    fn carriage_name(&mut self, amount: &Expr) -> Checked<Option<Argument>> {
        let device = match &amount.kind {
            ExprKind::Reference(it) if self.candidates(&it.name).is_empty() => self.device(&it.name.name.text),
            _ => None,
        };
        Ok(Some(match device {
            None => return Ok(None),
            Some(Device::TopOfPage) => PAGE,
            Some(Device::NoSpacing) => lines(Num::int(0)),
            Some(Device::Channel(channel)) => self.channel(channel, amount),
            Some(Device::Pocket(pocket)) => {
                Argument::Variant("Advance::Pocket", vec![Argument::Integer(Num::int(pocket))])
            }
            Some(_) => return error(Code::WrongKind, amount.span, "this name is not a printer channel"),
        }))
    }

    fn channel_of(&mut self, number: &Expr) -> Checked<Argument> {
        let channel = self.number(number)?;
        Ok(match channel.as_int().and_then(|channel| u8::try_from(channel).ok()) {
            Some(channel) => self.channel(channel, number),
            None => Argument::Variant("Advance::Channel", vec![Argument::Integer(channel)]),
        })
    }

    fn channel(&self, channel: u8, written: &Expr) -> Argument {
        let printing = self.rules.files.printing;
        if printing.top_channels.contains(&channel) {
            return PAGE;
        }
        if printing.overflow_channels.contains(&channel) {
            self.assume_form(written.span);
            return Argument::Constant("Advance::Overflow");
        }
        self.assume(written.span, "a skip to a channel in the middle of the page moves one line");
        Argument::Variant("Advance::Channel", vec![Argument::Integer(Num::int(channel))])
    }

    fn positioning(&mut self, amount: &Expr) -> Checked<Motion> {
        match self.sender(amount)? {
            Sender::Item(place) if self.unit.items[place.item].size == 1 => return Ok(Motion::Control(place)),
            Sender::Number(number, _) if number.as_int() == Some(0) => return Ok(Motion::Advance(PAGE)),
            Sender::Number(number, _) if matches!(number.as_int(), Some(1..=3)) => {
                return Ok(Motion::Advance(lines(number)));
            }
            Sender::Item(place)
                if self.class_at(&place) == Class::Numeric
                    && self.rules.files.printing.control == Control::Positioned =>
            {
                return Ok(Motion::Advance(lines(Num::Item(place))));
            }
            Sender::Item(_) | Sender::Number(..) | Sender::Text(_) => {}
        }
        Err(Diagnostic::error(Code::VendorVerb, amount.span, "this is not a carriage control")
            .with_hint("write 0 for a new page, 1 to 3 for that many lines, or an item of one character"))
    }

    fn page_end(&mut self, file: &Used) -> Checked<Cond> {
        let rule = self.rules.files.printing.page_end;
        file.require(
            !file.is_keyed() && (file.info.linage.is_some() || rule != PageEnd::Invalid),
            "END-OF-PAGE needs a file with LINAGE",
        )?;
        match rule {
            _ if file.info.linage.is_some() => {}
            PageEnd::Invalid | PageEnd::Never => return Ok(Cond::Constant(false)),
            PageEnd::Linage(lines) => self.add_step(
                file.id,
                "linage",
                [page_of(Num::int(lines), Some(Num::int(lines)), Num::int(0), Num::int(0))],
            ),
            PageEnd::Mark => {
                self.assume_form(file.span);
                if file.info.vendor.medium == Medium::Printer {
                    self.add_step(file.id, "printer", []);
                }
            }
        }
        Ok(file.call("is_end_of_page", []).holds())
    }

    pub(in crate::semantics) fn assume_form(&self, span: Span) {
        self.assume(span, "the printer's carriage tape marks line 60 as the foot of the page");
    }
}

fn lines(count: Num) -> Argument {
    Argument::Variant("Advance::Lines", vec![Argument::Integer(count)])
}
