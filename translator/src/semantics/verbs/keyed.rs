//! The verbs on the vendors' keyed files, whose search argument is handed over before each verb that takes it.

use super::io::Used;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Argument, Block, Num, Organization, Outcome, Place, Stmt, Text};
use crate::semantics::files::Medium;
use crate::semantics::operand::Sender;
use crate::semantics::{Checked, Checker};
use crate::syntax::ast::{Access, Expr, Handlers, Name, OpenMode, QualifiedName, Relation, Start, StartPosition};

impl Used {
    /// Hands over the search argument or, for an indexed file that has none, the key in the record.
    pub(super) fn set_key(&self) -> Option<Stmt> {
        let key = self.info.vendor.argument.or(self.info.keys.first().copied())?;
        Some(self.set_key_to(Text::Item(Place::of(key))))
    }

    fn set_key_to(&self, key: Text) -> Stmt {
        Stmt::Runtime(self.call("set_key", [Argument::Chars(key)]))
    }

    /// Tells the ACTUAL KEY of a direct file which record was reached in sequence.
    pub(super) fn report_address(&self) -> Option<Stmt> {
        let key = self.info.vendor.argument.filter(|_| self.organization == Organization::Direct)?;
        Some(Stmt::Runtime(self.call("copy_key", [Argument::CharsMut(Place::of(key))])))
    }

    /// Whether it is a direct file of an organisation that has no REWRITE.
    pub(super) fn is_updated_by_write(&self) -> bool {
        matches!(self.info.vendor.medium, Medium::Tracks(_, 'A' | 'D'))
    }

    fn refuse<T>(&self, message: &str, hint: &str) -> Checked<T> {
        Err(Diagnostic::error(Code::VendorVerb, self.span, message).with_hint(hint))
    }
}

impl Checker<'_> {
    /// What must be said before an OPEN.
    pub(super) fn before_opening(&self, file: &Used, mode: OpenMode) -> Checked<Block> {
        let (clauses, isam) =
            (&file.info.vendor, self.rules.files.isam.filter(|_| file.organization == Organization::Isam));
        if mode == OpenMode::Output && isam.is_some_and(|isam| !isam.is_loadable) {
            return file.refuse(
                "OPEN OUTPUT of an indexed file is not supported in this dialect",
                "OPEN it I-O, which creates it if it is not there",
            );
        }
        if isam.is_some() && !self.rules.files.all_follow_vendor {
            self.assume(file.span, "a record whose first byte is HIGH-VALUE is not deleted from this indexed file");
        }
        let mut before = Vec::new();
        before.extend(
            (!clauses.limits.is_empty()).then(|| file.call("set_limits", [Argument::Array(clauses.limits.clone())])),
        );
        if clauses.is_prepared && mode == OpenMode::Output {
            self.assume(
                file.span,
                "a relative file has as many slots as COB_EXTENT_ and its name say, or else no limit",
            );
            before.push(
                file.call("prepare_from", [Argument::Integer(file.info.relative_key.map_or(Num::int(1), Num::of))]),
            );
        }
        Ok(before.into_iter().map(Stmt::Runtime).collect())
    }

    /// What follows an OPEN that succeeds.
    pub(super) fn after_opening(&mut self, file: &Used, mode: OpenMode) -> Checked<Block> {
        let (clauses, isam) = (&file.info.vendor, self.rules.files.isam);
        let mut after = self.header_labels(file, mode);
        let is_read = matches!(mode, OpenMode::Input | OpenMode::InputOutput);
        if is_read && clauses.argument.is_some() && isam.is_some_and(|isam| isam.opens_at_argument) {
            after.extend(self.position(file)?);
        }
        Ok(after)
    }

    /// What must be said before a WRITE or, if it does not add, a REWRITE.
    pub(super) fn before_writing(&self, file: &Used, adds: bool) -> Checked<Option<Stmt>> {
        let is_random = file.info.access != Access::Sequential;
        Ok(match (file.organization, self.rules.files.isam) {
            (Organization::Isam, Some(isam)) if adds && !is_random && !isam.is_loadable => {
                return file.refuse(
                    "WRITE to an indexed file in sequential access is not supported in this dialect",
                    "make the access RANDOM, and OPEN the file I-O",
                );
            }
            (Organization::Isam, Some(isam)) => file.set_key().filter(|_| is_random && isam.writes_by_argument),
            (Organization::Direct, _) if !is_random => {
                return file
                    .refuse("only random access can write to a direct file", "add ACCESS IS RANDOM and an ACTUAL KEY");
            }
            (Organization::Direct, _) => {
                self.assume(file.span, "a direct file fills one volume, whose tracks hold what IBM's formulas say");
                file.set_key()
            }
            _ => None,
        })
    }

    pub(super) fn seek(&mut self, name: &Name) -> Checked<Block> {
        let file = self.named_file(name, false)?;
        self.position(&file)
    }

    /// SEEK, which in random access only moved the arm.
    fn position(&mut self, file: &Used) -> Checked<Block> {
        let (mut block, arguments) = match (file.organization, file.info.relative_key) {
            _ if file.info.access == Access::Random || !self.rules.files.seeks => return Ok(Vec::new()),
            (Organization::Isam, _) => (Vec::from_iter(file.set_key()), Vec::new()),
            (Organization::Slots, Some(key)) => (Vec::new(), vec![Argument::Integer(Num::of(key))]),
            _ => return Ok(Vec::new()),
        };
        block.extend(self.operation(file, file.call("seek", arguments), None, Vec::new())?);
        Ok(block)
    }

    pub(super) fn insert(
        &mut self,
        record: &QualifiedName,
        from: Option<&Expr>,
        invalid_key: &Handlers,
    ) -> Checked<Block> {
        let invalid_key = self.branches(invalid_key);
        let (file, record, mut block) = self.record_of_file(record, from, false)?;
        if file.organization != Organization::Isam || file.info.access == Access::Sequential {
            return file.refuse("INSERT needs an indexed file in RANDOM or EXTENDED access", "use WRITE");
        }
        let record = file.info.length.map_or(self.written(&file, record), |length| file.info.first(Num::of(length)));
        let call = file.call("insert", [Argument::Chars(Text::Item(record))]);
        block.extend(self.operation(&file, call, Some((Outcome::InvalidKey, invalid_key)), Vec::new())?);
        Ok(block)
    }

    /// What a START on a vendor's indexed file looks for.
    pub(super) fn start_key(&mut self, file: &Used, start: &Start) -> Checked<Option<Stmt>> {
        let value = match &start.position {
            None => return Ok(file.set_key()),
            Some(StartPosition::Key(Relation::Equal, key)) => Text::Item(Place::of(self.key_number(file, key)?.1)),
            Some(StartPosition::Generic { key, value }) => {
                self.key_number(file, key)?;
                match self.sender(value)? {
                    Sender::Item(place) => Text::Item(place),
                    other => self.as_text(other, value.span)?,
                }
            }
            Some(StartPosition::Key(..) | StartPosition::First | StartPosition::Last) => {
                return file
                    .refuse("START in this dialect finds only an equal key", "READ on from the start of the file");
            }
        };
        Ok(Some(file.set_key_to(value)))
    }
}
