//! Where each line goes on the page, by the standard's presentation rules, and how it is printed.

use super::{Field, Group, GroupKind, Page, Report, State};
use crate::diagnostics::Code;
use crate::ir::Relation::{Equal, Greater, GreaterOrEqual, Less, NotEqual};
use crate::ir::{Argument, Block, Cond, Figurative, ItemId, Kind, Num, Operator, Place, Range, Slice, Stmt, Text};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::synthetic::{set, test};
use crate::semantics::verbs::until;
use crate::semantics::{Checked, Checker, error};
use crate::syntax::ast::{Expr, ExprKind, LinePosition, NextGroup};

/// The paragraphs that move the paper.
#[derive(Clone, Copy)]
pub(super) struct Paper {
    /// Prints the line at LINE-COUNTER.
    pub print: Range,
    /// Ends the page, with no footing or heading.
    pub eject: Range,
    /// Goes from one page's footing to the end of the next one's heading. Headings and footings never need it.
    pub advance: Option<Range>,
}

impl Checker<'_> {
    pub(super) fn paper(&mut self, report: &Report) -> Checked<Paper> {
        let State { line_counter, printed, line, page_has_body, .. } = report.state;
        let (name, span) = (&report.source.name.text, report.source.name.span);
        let blank =
            Place::of(self.private(&format!("{name}-BLANK-LINE"), Kind::TEXT, self.unit.items[line].size, span));
        let gap = Num::of(line_counter).apply(Operator::Subtract, Num::of(printed));
        let (mut print, mut eject) = (Vec::new(), Vec::new());
        if self.rules.report.uses_carriage_control {
            let lines = self.put(
                report,
                Place::of(line),
                Some(Argument::Variant("Advance::Lines", vec![Argument::Integer(gap)])),
            )?;
            let mut on_new_page = |line| self.put(report, line, Some(Argument::Constant("Advance::Page")));
            let (first_line, mut top) = (on_new_page(Place::of(line))?, on_new_page(blank)?);
            top.push(set(printed, 1));
            let is_new_page = test(printed, Equal, 0);
            print.push(Stmt::when(is_new_page.clone().and(test(line_counter, Greater, 1)), top));
            print.push(Stmt::If { cond: is_new_page, then: first_line, otherwise: lines });
        } else {
            let mut skip = self.put(report, blank, None)?;
            skip.push(Stmt::add(Place::of(printed), Num::int(1)));
            let mut skip_until = |done| until(self.procedures.label("skip"), Vec::new(), done, skip.clone());
            print.push(skip_until(Cond::Numbers(gap, Less, Num::int(2))));
            eject.extend(report.page.map(|page| skip_until(test(printed, GreaterOrEqual, page.lines))));
            print.extend(self.put(report, Place::of(line), None)?);
        }
        print.extend([Stmt::set(Place::of(printed), Num::of(line_counter)), clear(line)]);
        eject.extend([set(printed, 0), set(page_has_body, 0)]);
        eject.extend(report.groups.iter().filter_map(|group| group.indicate).map(|indicate| set(indicate, 1)));
        let (print, eject) = (
            self.routine(&format!("{name}-PRINT-LINE"), span, print),
            self.routine(&format!("{name}-EJECT"), span, eject),
        );
        Ok(Paper { print, eject, advance: None })
    }

    /// Writes `line` to each of the report's files, after its CODE.
    fn put(&mut self, report: &Report, line: Place, advance: Option<Argument>) -> Checked<Block> {
        let mut block = Vec::new();
        for &file in &report.files {
            let file = self.used(file, report.source.name.span, false)?;
            let code = report.source.code.as_ref().map(|code| self.characters_of(code)).transpose()?;
            if let Some(advance) = &advance {
                block.extend(self.print_line(&file, code, line.clone(), advance.clone())?);
                continue;
            }
            let (area, code_length) =
                (file.info.area.clone(), code.as_ref().and_then(|it| self.constant_bytes(it)).map_or(0, |it| it.len()));
            let rest = Place {
                slice: (code_length > 0)
                    .then(|| Box::new(Slice::Part { start: Num::int(code_length + 1), length: None })),
                ..area.clone()
            };
            block.extend(code.map(|from| Stmt::Fill { from, to: area.clone() }));
            block.push(Stmt::Fill { from: Text::Item(line.clone()), to: rest });
            block.extend(self.operation(
                &file,
                file.call("write", [Argument::Chars(Text::Item(area))]),
                None,
                Vec::new(),
            )?);
        }
        Ok(block)
    }

    /// Positions and prints `group`, unless its USE procedure suppresses it.
    pub(super) fn present(&mut self, report: &Report, group: &Group, paper: Paper) -> Checked<Block> {
        let mut block = Vec::new();
        for (index, (position, fields)) in group.lines.iter().enumerate() {
            block.extend(if index == 0 {
                first_line(report, group, *position, paper)
            } else {
                vec![move_to(report.state, *position)]
            });
            for field in fields {
                let moves = self.field(report, field)?;
                match group.indicate.filter(|_| field.entry.group_indicate.is_some()) {
                    Some(indicate) => block.push(Stmt::when(test(indicate, Equal, 1), moves)),
                    None => block.extend(moves),
                }
            }
            block.push(Stmt::Perform(paper.print));
        }
        block.extend(group.indicate.map(|indicate| set(indicate, 0)));
        block.extend((group.kind.is_body() && !group.lines.is_empty()).then(|| set(report.state.page_has_body, 1)));
        let next = group.next_group.map_or(Vec::new(), |next| next_group(report, group, next, paper));
        match group.kind {
            GroupKind::ControlFooting(level) if !next.is_empty() => {
                block.push(Stmt::when(test(report.state.break_level, Equal, level), next))
            }
            _ => block.extend(next),
        }
        Ok(match (group.before, self.scope().print_switch) {
            (Some(before), Some(switch)) => {
                vec![set(switch, 0), Stmt::Perform(before), Stmt::when(test(switch, Equal, 0), block), set(switch, 0)]
            }
            _ => block,
        })
    }

    fn field(&mut self, report: &Report, field: &Field) -> Checked<Block> {
        let (entry, line) = (field.entry, report.state.line);
        if field.column + field.size - 1 > self.unit.items[line].size {
            return error(Code::InvalidClause, entry.span, "this field runs past the end of the report's record");
        }
        let slice = Slice::Part { start: Num::int(field.column), length: Some(Num::int(field.size)) };
        let columns = Place { slice: Some(Box::new(slice)), ..Place::of(line) };
        let value = entry.clauses.value.as_ref().map(|value| &value.ranges[0].first);
        let sender = match (field.counter, entry.source.as_ref().or(value)) {
            (Some(counter), _) => Sender::Item(Place::of(counter)),
            (None, Some(operand)) => self.report_operand(report, operand)?,
            (None, None) => return Ok(Vec::new()),
        };
        let is_literal_text = entry.source.is_none() && self.class_of(&sender) == Class::Alphanumeric;
        if is_literal_text || matches!(field.kind, Kind::Text { justified: false, .. }) {
            return Ok(vec![self.move_to(sender, columns, entry.span)?]);
        }
        let name =
            entry.name.as_ref().map_or(format!("COLUMN-{}", field.column), |name| format!("{}-SHOWN", name.text));
        let shown = Place::of(self.private(&name, field.kind.clone(), field.size, entry.span));
        Ok(vec![self.move_to(sender, shown.clone(), entry.span)?, Stmt::Move { from: Text::Item(shown), to: columns }])
    }

    /// Within a report, its own counters need no qualification.
    pub(super) fn report_operand(&mut self, report: &Report, operand: &Expr) -> Checked<Sender> {
        if let ExprKind::Reference(reference) = &operand.kind
            && let Ok(own) = self.item_within(&reference.name, &[self.unit.record_of(report.state.line_counter)])
            && reference.slice.is_none()
        {
            return Ok(Sender::Item(Place::of(own)));
        }
        self.sender(operand)
    }
}

fn clear(line: ItemId) -> Stmt {
    Stmt::Move { from: Text::Figurative(Figurative::Spaces), to: Place::of(line) }
}

fn move_to(state: State, position: LinePosition) -> Stmt {
    match position {
        LinePosition::Absolute(line) | LinePosition::NextPage(Some(line)) => set(state.line_counter, line),
        LinePosition::Plus(lines) => Stmt::add(Place::of(state.line_counter), Num::int(lines)),
        LinePosition::NextPage(None) => Stmt::add(Place::of(state.line_counter), Num::int(1)),
    }
}

fn at_least(state: State, line: u32) -> Stmt {
    Stmt::when(test(state.line_counter, Less, line), vec![set(state.line_counter, line)])
}

fn turn_page(state: State, paper: Paper) -> Block {
    vec![Stmt::Perform(paper.eject), set(state.line_counter, 0), Stmt::add(Place::of(state.page_counter), Num::int(1))]
}

/// Brings LINE-COUNTER to the first line of `group`.
fn first_line(report: &Report, group: &Group, position: LinePosition, paper: Paper) -> Block {
    let state = report.state;
    let Some(page) = report.page else { return vec![move_to(state, position)] };
    let is_relative = matches!(position, LinePosition::Plus(_) | LinePosition::NextPage(None));
    let mut block = Vec::new();
    let after = match (group.kind, position) {
        (GroupKind::ReportFooting, LinePosition::NextPage(_)) => {
            block.extend(turn_page(state, paper));
            page.heading - 1
        }
        (GroupKind::ReportHeading | GroupKind::PageHeading, _) => page.heading - 1,
        (GroupKind::PageFooting | GroupKind::ReportFooting, _) => page.footing,
        (GroupKind::ControlHeading(_) | GroupKind::Detail | GroupKind::ControlFooting(_), _) => {
            return first_body_line(state, page, group, position, Vec::from_iter(paper.advance.map(Stmt::Perform)));
        }
    };
    block.extend((is_relative && after > 0).then(|| at_least(state, after)));
    block.push(move_to(state, position));
    block
}

/// The fit test, and then the first line. `advance` goes to the next page.
fn first_body_line(state: State, page: Page, group: &Group, position: LinePosition, advance: Block) -> Block {
    let State { line_counter, page_has_body, saved_line, .. } = state;
    let lowest = if matches!(group.kind, GroupKind::ControlFooting(_)) { page.footing } else { page.last_detail };
    let step = |(position, _): &(LinePosition, _)| {
        if let LinePosition::Plus(lines) = position { i64::from(*lines) } else { 0 }
    };
    let further: i64 = group.lines[1..].iter().map(step).sum();
    let has_body = test(page_has_body, Equal, 1);
    let (is_full, is_full_after_skip) = match position {
        LinePosition::Absolute(line) => {
            (test(line_counter, GreaterOrEqual, line), test(line_counter, GreaterOrEqual, line))
        }
        LinePosition::NextPage(Some(line)) => {
            (has_body.clone().or(test(line_counter, GreaterOrEqual, line)), test(line_counter, GreaterOrEqual, line))
        }
        LinePosition::Plus(lines) => {
            let is_low = |first: i64| test(line_counter, Greater, i64::from(lowest) - further - first);
            (has_body.clone().and(is_low(lines.into())), is_low(1))
        }
        LinePosition::NextPage(None) => {
            (has_body.clone(), test(line_counter, Greater, i64::from(lowest) - further - 1))
        }
    };
    let skip = vec![
        Stmt::set(Place::of(line_counter), Num::of(saved_line)),
        set(saved_line, 0),
        Stmt::when(is_full_after_skip, advance.clone()),
    ];
    let mut block = vec![
        Stmt::when(is_full, advance),
        Stmt::when(test(saved_line, NotEqual, 0).and(has_body.clone().negated()), skip),
    ];
    block.push(match position {
        LinePosition::Absolute(_) | LinePosition::NextPage(Some(_)) => move_to(state, position),
        LinePosition::Plus(_) | LinePosition::NextPage(None) => {
            let otherwise = vec![move_to(state, LinePosition::Plus(1)), at_least(state, page.first_detail)];
            Stmt::If { cond: has_body, then: vec![move_to(state, position)], otherwise }
        }
    });
    block
}

fn next_group(report: &Report, group: &Group, next: NextGroup, paper: Paper) -> Block {
    let State { line_counter, saved_line, .. } = report.state;
    let Some(page) = report.page.filter(|_| group.kind.is_body()) else {
        return match next {
            NextGroup::Absolute(line) => vec![at_least(report.state, line)],
            NextGroup::Plus(lines) => vec![move_to(report.state, LinePosition::Plus(lines))],
            NextGroup::NextPage if group.kind == GroupKind::ReportHeading => turn_page(report.state, paper),
            NextGroup::NextPage => Vec::new(),
        };
    };
    let to_foot = set(line_counter, page.footing);
    match next {
        NextGroup::Absolute(line) => {
            vec![Stmt::If {
                cond: test(line_counter, Less, line),
                then: vec![set(line_counter, line)],
                otherwise: vec![set(saved_line, line), to_foot],
            }]
        }
        NextGroup::Plus(lines) => {
            vec![
                move_to(report.state, LinePosition::Plus(lines)),
                Stmt::when(test(line_counter, Greater, page.footing), vec![to_foot]),
            ]
        }
        NextGroup::NextPage => vec![to_foot],
    }
}

/// The body of [`Paper::advance`].
pub(super) fn advance_page(state: State, paper: Paper, footing: Block, heading: Block) -> Block {
    footing.into_iter().chain(turn_page(state, paper)).chain(heading).collect()
}
