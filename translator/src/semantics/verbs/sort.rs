//! SORT, MERGE, RELEASE and RETURN. The sort is stable, so a merge is a sort of its files in order.

use super::io::Used;
use crate::diagnostics::Code;
use crate::ir::{Argument, Block, Outcome, Stmt};
use crate::semantics::{Checked, Checker, error};
use crate::syntax::ast::{Expr, Handlers, Name, QualifiedName, Sort, SortEnd};

impl Checker<'_> {
    pub(super) fn sort(&mut self, sort: &Sort) -> Checked<Block> {
        let file = self.named_file(&sort.file, true)?;
        let collation =
            sort.collating_sequence.as_ref().map_or(Ok(self.scope().special.collation), |name| self.alphabet(name))?;
        let mut keys = Vec::new();
        for key in &sort.keys {
            let item = self.item_within(&key.name, &file.info.records)?;
            if !self.unit.tables_of(item).is_empty() {
                return error(Code::InvalidStatement, key.name.name.span, "a sort key cannot be in a table");
            }
            let collation = collation.filter(|_| !self.unit.items[item].is_numeric());
            keys.push(Argument::SortKey { item, descending: key.descending, collation });
        }
        let mut block = self.step(&file, &file, "begin", vec![Argument::Run, Argument::Array(keys)])?;
        match &sort.input {
            SortEnd::Procedure(range) => block.push(Stmt::Perform(self.range(range)?)),
            SortEnd::Files(names) => {
                for name in names {
                    let input = self.named_file(name, false)?;
                    block.extend(input.assign());
                    block.extend(self.step(&file, &input, "using", vec![Argument::Run, Argument::File(input.id)])?);
                }
            }
        }
        block.extend(self.step(&file, &file, "sort", Vec::new())?);
        match &sort.output {
            SortEnd::Procedure(range) => block.push(Stmt::Perform(self.range(range)?)),
            SortEnd::Files(names) => {
                let outputs = names.iter().map(|name| self.named_file(name, false)).collect::<Checked<Vec<_>>>()?;
                block.extend(outputs.iter().filter_map(Used::assign));
                let files = Argument::Files(outputs.iter().map(|output| output.id).collect());
                let answerable = if let [only] = &outputs[..] { only } else { &file };
                block.extend(self.step(&file, answerable, "giving", vec![Argument::Run, files])?);
            }
        }
        block.extend(self.step(&file, &file, "end", Vec::new())?);
        Ok(block)
    }

    /// A step of the sort. If it fails, the USE procedure of `answerable` runs, and without one the run ends: a status
    /// item alone would let the program carry on with records missing.
    fn step(&mut self, sort: &Used, answerable: &Used, name: &'static str, arguments: Vec<Argument>) -> Checked<Block> {
        let has_procedure =
            self.error_procedures(answerable.id, answerable.span)?.iter().any(|(mode, _)| mode.is_none());
        let call = sort.call(name, arguments);
        if has_procedure {
            self.operation(answerable, call, None, Vec::new())
        } else {
            Ok(vec![Stmt::Runtime(call.fallible())])
        }
    }

    pub(super) fn release(&mut self, record: &QualifiedName, from: Option<&Expr>) -> Checked<Block> {
        let (file, record, mut block) = self.record_of_file(record, from, true)?;
        block.push(Stmt::Runtime(
            self.output(&file, record, ["release", "release_sized", "release", "release_sized"]).fallible(),
        ));
        Ok(block)
    }

    pub(super) fn return_statement(&mut self, name: &Name, into: Option<&Expr>, at_end: &Handlers) -> Checked<Block> {
        let at_end = self.branches(at_end);
        let file = self.named_file(name, true)?;
        let after = self.after_reading(&file, into)?;
        let call = file.call("read", [Argument::CharsMut(file.info.area.clone())]);
        self.operation(&file, call, Some((Outcome::AtEnd, at_end)), after)
    }
}
