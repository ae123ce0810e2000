//! USE ... LABEL PROCEDURE, which OPEN and CLOSE run once for each user label, and GO TO MORE-LABELS.

use crate::diagnostics::Code;
use crate::ir::{
    Argument, Block, Cond, FileId, Handling, Io, Item, ItemId, Kind, Num, Outcome, Place, Range, Relation, Repeat,
    Stmt, Text,
};
use crate::semantics::verbs::{Used, mode_constant};
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{LabelUse, OpenMode, QualifiedName};

/// The most labels at either end of a file.
const MOST_LABELS: u8 = 8;

#[derive(Default)]
pub(super) struct LabelProcedures {
    list: Vec<LabelProcedure>,
    /// Set by GO TO MORE-LABELS.
    wants_more: Option<ItemId>,
}

struct LabelProcedure {
    file: Option<FileId>,
    mode: Option<OpenMode>,
    /// Whether it is for headers, and for trailers. One for reels is for neither, since a file is one volume.
    ends: [bool; 2],
    range: Range,
}

#[derive(Clone, Copy)]
enum End {
    Header,
    Trailer,
}

impl Checker<'_> {
    pub(super) fn label_procedure(&mut self, usage: &LabelUse, range: Range, span: Span) -> Checked<()> {
        if !self.rules.files.has_user_labels {
            return Err(unsupported(span, "a label procedure"));
        }
        let ends = [usage.beginning, usage.ending].map(|end| end && !usage.of_volume);
        let targets = self.use_targets(&usage.target)?;
        self.procedures.label_procedures.list.extend(targets.into_iter().map(|(file, mode)| LabelProcedure {
            file,
            mode,
            ends,
            range,
        }));
        if self.procedures.label_procedures.wants_more.is_none() {
            let flag =
                Item { clauses: "1 after GO TO MORE-LABELS".into(), ..self.hidden("MORE-LABELS", Kind::Counter, span) };
            self.procedures.label_procedures.wants_more = Some(self.unit.items.add(flag));
        }
        Ok(())
    }

    pub(in crate::semantics) fn go_to(&mut self, target: &QualifiedName) -> Checked<Block> {
        let procedure = self.procedure(target);
        if procedure.is_ok() || target.name.text != "MORE-LABELS" {
            return Ok(vec![Stmt::GoTo(procedure?)]);
        }
        let (labels, here) = (&self.procedures.label_procedures, self.procedures.current_section());
        match labels.wants_more.filter(|_| labels.list.iter().any(|it| Some(it.range.first) == here)) {
            Some(flag) => {
                Ok([Stmt::set(Place::of(flag), Num::int(1))].into_iter().chain(self.exit_section()).collect())
            }
            None => error(Code::VendorVerb, target.name.span, "GO TO MORE-LABELS is only for a label procedure"),
        }
    }

    /// What follows an OPEN that succeeded.
    pub(in crate::semantics) fn header_labels(&mut self, file: &Used, mode: OpenMode) -> Block {
        self.labels(file, End::Header, mode).into_iter().collect()
    }

    /// What comes before a CLOSE.
    pub(in crate::semantics) fn trailer_labels(&mut self, file: &Used) -> Block {
        let modes = [OpenMode::Input, OpenMode::Output, OpenMode::InputOutput];
        let in_mode = |mode| {
            Some(Stmt::when(
                file.call("is_in", [mode_constant(mode)]).holds(),
                vec![self.labels(file, End::Trailer, mode)?],
            ))
        };
        modes.into_iter().filter_map(in_mode).collect()
    }

    pub(in crate::semantics) fn has_label_procedures(&mut self, file: &Used, mode: OpenMode) -> bool {
        [End::Header, End::Trailer].into_iter().any(|end| self.labels(file, end, mode).is_some())
    }

    fn labels(&mut self, file: &Used, end: End, mode: OpenMode) -> Option<Stmt> {
        let procedures = &self.procedures.label_procedures;
        let (area, flag) = (Place::of(file.info.vendor.label?), procedures.wants_more?);
        let mut candidates = procedures.list.iter().filter(|it| it.ends[end as usize]);
        let own = candidates.clone().find(|it| it.file == Some(file.id));
        let range =
            own.or_else(|| candidates.find(|it| it.mode == Some(mode))).filter(|_| mode != OpenMode::Extend)?.range;

        let which = Argument::Constant(["UserLabel::Header", "UserLabel::Trailer"][end as usize]);
        let io = |name, area| Box::new(Io { call: file.call(name, [which, area]), status: None });
        let label = self.procedures.label("labels");
        let mut body = vec![Stmt::set(Place::of(flag), Num::int(0)), Stmt::Perform(range)];
        if mode == OpenMode::Output {
            body.push(Stmt::Io(io("write_label", Argument::Chars(Text::Item(area))), Handling::Plain));
        } else {
            let is_missing = Cond::Io(io("read_label", Argument::CharsMut(area)), Outcome::AtEnd);
            body.insert(0, Stmt::when(is_missing, vec![Stmt::Break(label)]));
        }
        body.push(Stmt::when(Cond::Numbers(Num::of(flag), Relation::Equal, Num::int(0)), vec![Stmt::Break(label)]));
        Some(Stmt::Loop { label, repeat: Repeat::Times(Num::int(MOST_LABELS)), body })
    }
}
