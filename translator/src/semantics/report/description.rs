//! From an RD entry and its groups to a [`Report`].

use super::{Field, Group, GroupKind, Page, Report, State};
use crate::diagnostics::Code;
use crate::ir::{Encoding, ItemId, Kind, Numeric};
use crate::semantics::data::Inherited;
use crate::semantics::scope::Symbol;
use crate::semantics::synthetic::entry;
use crate::semantics::{Checked, Checker, error};
use crate::syntax::ast::{self, Control, LinePosition, ReportEntry};

const SWITCH: Numeric = Numeric { digits: 1, scale: 0, signed: false, encoding: Encoding::ZONED };

impl Checker<'_> {
    pub(super) fn describe_report<'a>(
        &mut self,
        source: &'a ast::Report,
        program: &ast::Program,
    ) -> Checked<Report<'a>> {
        let (name, span) = (&source.name.text, source.name.span);
        let descriptions =
            program.data.files.iter().filter(|file| file.reports.iter().any(|report| report.text == *name));
        let files = descriptions.map(|file| self.file(&file.name)).collect::<Checked<Vec<_>>>()?;
        let mut width = 0;
        for &file in &files {
            width = width.max(self.unit.items[self.file_info(file, span)?.area.item].size);
        }
        if files.is_empty() {
            return error(Code::InvalidFile, span, format!("no FD entry has a REPORT clause that names {name}"));
        }
        if self.scope().print_switch.is_none() {
            let switch = self.private("PRINT-SWITCH", Kind::Number(SWITCH), 1, span);
            self.scope_mut().declare_unless_named("PRINT-SWITCH", Symbol::Item(switch));
            self.scope_mut().print_switch = Some(switch);
        }
        let items = source
            .controls
            .iter()
            .filter_map(|control| if let Control::Item(name) = control { Some(name) } else { None });
        let controls = items.map(|name| self.control_item(name)).collect::<Checked<Vec<_>>>()?;

        let mut entries = vec![
            entry(1, name, "", span),
            entry(2, "LINE-COUNTER", "9(6)", span),
            entry(2, "PAGE-COUNTER", "9(6)", span),
        ];
        let mut groups = Vec::new();
        for members in source.entries.chunk_by(|_, next| next.level != 1) {
            groups.push(self.describe_group(members, &controls, &mut entries)?);
        }
        let declared = self.declare_record(&entries, source.is_global);
        let mut counters = declared[3..].iter().copied().filter(|&item| self.unit.items[item].is_numeric());
        for group in &mut groups {
            for (entry, counter) in &mut group.sums {
                *counter = counters.next().unwrap_or(*counter);
                let fields = group.lines.iter_mut().flat_map(|(_, fields)| fields);
                fields
                    .filter(|field| std::ptr::eq(field.entry, *entry))
                    .for_each(|field| field.counter = Some(*counter));
            }
        }
        let mut counter = |role: &str| self.private(&format!("{name}-{role}"), Kind::Counter, 0, span);
        let state = State {
            line_counter: declared[1],
            page_counter: declared[2],
            printed: counter("LAST-PRINTED"),
            stage: counter("STAGE"),
            page_has_body: counter("PAGE-HAS-BODY"),
            saved_line: counter("SAVED-LINE"),
            break_level: counter("BREAK-LEVEL"),
            line: self.private(&format!("{name}-LINE"), Kind::TEXT, width, span),
        };
        let report =
            Report { source, files, page: source.page.as_ref().map(page).transpose()?, controls, groups, state };
        report.groups.iter().try_for_each(|group| check_group(&report, group))?;
        Ok(report)
    }

    fn control_item(&self, name: &ast::QualifiedName) -> Checked<ItemId> {
        let item = self.item(name)?;
        if !self.unit.tables_of(item).is_empty() || self.unit.items[item].kind == Kind::Counter {
            return error(Code::InvalidClause, name.name.span, "a control must be a data item outside any table");
        }
        Ok(item)
    }

    pub(super) fn level(&self, control: Option<&Control>, controls: &[ItemId]) -> Checked<usize> {
        let Some(Control::Item(name)) = control else { return Ok(0) };
        let item = self.item(name)?;
        match controls.iter().position(|&control| control == item) {
            Some(position) => Ok(position + 1),
            None => {
                error(Code::InvalidClause, name.name.span, format!("{} is not in the CONTROL clause", name.name.text))
            }
        }
    }

    /// Adds the group's sum counters to `record`, under the names that can qualify them.
    fn describe_group<'a>(
        &mut self,
        entries: &'a [ReportEntry],
        controls: &[ItemId],
        record: &mut Vec<ast::DataEntry>,
    ) -> Checked<Group<'a>> {
        let head = &entries[0];
        let (1, Some(written)) = (head.level, &head.group_type) else {
            return error(
                Code::InvalidClause,
                head.span,
                "a report group begins with a level 01 entry that has a TYPE",
            );
        };
        let kind = GroupKind::of(&written.value, |control| self.level(control, controls))?;
        let name = head.name.as_ref().map_or(kind.words().into(), |name| name.text.clone());
        let next_group = head.next_group.map(|it| it.value);
        let mut group = Group {
            name,
            head,
            kind,
            lines: Vec::new(),
            sums: Vec::new(),
            sources: Vec::new(),
            next_group,
            indicate: None,
            before: None,
        };
        let mut path: Vec<(&ReportEntry, bool)> = Vec::new();
        for it in entries {
            path.retain(|(outer, _)| outer.level < it.level);
            group.lines.extend(it.line.map(|line| (line.value, Vec::new())));
            group.sources.extend(&it.source);
            if it.clauses.picture.is_none() && it.column.is_none() && it.sums.is_empty() {
                path.push((it, false));
                continue;
            }
            let inherited = path
                .iter()
                .map(|(outer, _)| *outer)
                .chain([it])
                .fold(Inherited::default(), |all, it| all.with(&it.clauses));
            let (kind, size) = self.kind(&it.clauses, inherited, it.span)?;
            if !it.sums.is_empty() {
                for (outer, is_declared) in path.iter_mut().filter(|(_, is_declared)| !*is_declared) {
                    record.push(entry(
                        outer.level + 1,
                        outer.name.as_ref().map_or("", |name| &name.text),
                        "",
                        outer.span,
                    ));
                    *is_declared = true;
                }
                record.push(counter_entry(it, &kind)?);
                group.sums.push((it, ItemId::at(0)));
            }
            if it.group_indicate.is_some() && group.indicate.is_none() {
                group.indicate = Some(self.private(&format!("{}-INDICATE", group.name), Kind::Counter, 0, it.span));
            }
            match (it.column, group.lines.last_mut()) {
                (None, _) => {}
                (Some(column), Some((_, fields))) if column.value > 0 => {
                    fields.push(Field { entry: it, column: column.value as usize, kind, size, counter: None });
                }
                (Some(column), _) => {
                    return error(
                        Code::InvalidClause,
                        column.span,
                        "a COLUMN is from 1, and needs a LINE clause on or before its entry",
                    );
                }
            }
        }
        Ok(group)
    }
}

/// A signed number with the digits of the field that shows it.
fn counter_entry(field: &ReportEntry, kind: &Kind) -> Checked<ast::DataEntry> {
    let (Kind::Number(Numeric { digits, scale, .. }) | Kind::Edited { digits, scale, .. }) = *kind else {
        return error(Code::InvalidClause, field.span, "a SUM needs a numeric or numeric-edited PICTURE");
    };
    let integers = (i32::from(digits) - scale).max(0) as usize;
    let picture = format!("S{}V{}", "9".repeat(integers), "9".repeat(scale.max(0) as usize));
    let mut counter =
        entry(field.level.min(48) + 1, field.name.as_ref().map_or("SUM", |name| &name.text), &picture, field.span);
    counter.comments = field.comments.clone();
    Ok(counter)
}

fn page(limits: &ast::PageLimits) -> Checked<Page> {
    let heading = limits.heading.unwrap_or(1);
    let page = Page {
        lines: limits.lines,
        heading,
        first_detail: limits.first_detail.unwrap_or(heading),
        last_detail: limits.last_detail.or(limits.footing).unwrap_or(limits.lines),
        footing: limits.footing.or(limits.last_detail).unwrap_or(limits.lines),
    };
    if ![1, page.heading, page.first_detail, page.last_detail, page.footing, page.lines].is_sorted() {
        return error(
            Code::InvalidClause,
            limits.span,
            "HEADING, FIRST DETAIL, LAST DETAIL, FOOTING and the limit must come in that order",
        );
    }
    Ok(page)
}

fn check_group(report: &Report, group: &Group) -> Checked<()> {
    let absolute = |(position, _): &(LinePosition, _)| match *position {
        LinePosition::Absolute(line) | LinePosition::NextPage(Some(line)) => Some(line),
        LinePosition::Plus(_) | LinePosition::NextPage(None) => None,
    };
    let lines: Vec<_> = group.lines.iter().filter_map(absolute).collect();
    let is_alone =
        group.kind == GroupKind::Detail || report.groups.iter().filter(|other| other.kind == group.kind).count() == 1;
    let rules = [
        (is_alone, "a report has only one group of this type"),
        (report.page.is_some() || lines.is_empty(), "a LINE number needs a PAGE clause"),
        (
            lines.iter().all(|&line| report.page.is_none_or(|page| (1..=page.lines).contains(&line))),
            "this group has a line beyond the page",
        ),
        (lines.is_sorted_by(|a, b| a < b), "the lines of a group must go down the page"),
        (
            group.sums.is_empty() || matches!(group.kind, GroupKind::ControlFooting(_)),
            "only a CONTROL FOOTING has a SUM",
        ),
    ];
    rules
        .into_iter()
        .find(|(holds, _)| !holds)
        .map_or(Ok(()), |(_, broken)| error(Code::InvalidClause, group.head.span, broken))
}
