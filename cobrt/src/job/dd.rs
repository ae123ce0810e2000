//! The DD statement.

use super::data::Dcb;
use crate::file::allocation::Form;

/// What a program's file stands for during one step.
///
/// A data set's name is that of a file in the root folder. `LIBRARY(MEMBER)` is a file in a folder there, and a name
/// that starts with `&&` lasts only as long as the job.
///
/// ```
/// use cobrt::job::*;
///
/// // DSN=BANK.REJECTS(+1),DISP=(NEW,CATLG,DELETE),DCB=(RECFM=FB,LRECL=430)
/// let rejects = Dd::new("BANK.REJECTS").generation(1).fixed(430).then(Disp::Keep).on_abend(Disp::Delete);
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Dd {
    pub(super) source: Source,
    pub(super) generation: Option<i32>,
    pub(super) dcb: Dcb,
    pub(super) model: Option<String>,
    pub(super) is_library: bool,
    pub(super) normal: Option<Disp>,
    pub(super) abnormal: Option<Disp>,
}

#[derive(Debug, Clone)]
pub(super) enum Source {
    DataSet(String, Claim),
    Cards(Vec<String>),
    Sysout,
    Dummy,
    Tape(String),
    Reader,
    Unassigned,
}

/// What a step expects to find.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Claim {
    New,
    Existing,
    Extended,
    /// Whatever is there. It is made when it is first written.
    Any,
}

/// What becomes of a data set when its step ends.
///
/// ```
/// use cobrt::job::*;
///
/// let work = Dd::new("&&WORK").then(Disp::Pass);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disp {
    /// `KEEP`, `CATLG` or `UNCATLG`.
    Keep,
    /// `DELETE`.
    Delete,
    /// `PASS`: a later step decides. If none does, a new data set goes when the job ends.
    Pass,
}

impl Dd {
    /// `DISP=NEW`. Unless [`then`](Self::then) says otherwise, it goes when the step ends.
    pub fn new(name: &str) -> Self {
        Self::of(Source::DataSet(name.into(), Claim::New))
    }

    /// `DISP=OLD`.
    pub fn old(name: &str) -> Self {
        Self::of(Source::DataSet(name.into(), Claim::Existing))
    }

    /// `DISP=SHR`, which differs from `OLD` only for the reader: files are locked as programs open them.
    pub fn shared(name: &str) -> Self {
        Self::old(name)
    }

    /// `DISP=MOD`: output goes after the last record. A data set that does not exist is new.
    pub fn extended(name: &str) -> Self {
        Self::of(Source::DataSet(name.into(), Claim::Extended))
    }

    /// `DLBL`, `TLBL` or `LBL`: a data set that is made when it is first written, and is kept.
    pub fn labelled(name: &str) -> Self {
        Self::of(Source::DataSet(name.into(), Claim::Any))
    }

    /// A tape without labels. Its second file is `name.2`, and so on.
    pub fn tape(name: &str) -> Self {
        Self::of(Source::Tape(name.into()))
    }

    /// `DD *`: in-stream data.
    pub fn cards(cards: &[&str]) -> Self {
        Self::of(Source::Cards(cards.iter().map(|&card| card.into()).collect()))
    }

    /// The card reader, which shares the step's `SYSIN` with `ACCEPT`.
    pub fn reader() -> Self {
        Self::of(Source::Reader)
    }

    /// `SYSOUT`: text on standard output, or in the spool folder.
    pub fn sysout() -> Self {
        Self::of(Source::Sysout)
    }

    /// `DUMMY`: it is empty, and what is written to it is lost.
    pub fn dummy() -> Self {
        Self::of(Source::Dummy)
    }

    /// `ASSGN ...,UA`: it cannot be opened.
    pub fn unassigned() -> Self {
        Self::of(Source::Unassigned)
    }

    /// A generation of the group: 0 is the newest when the job first looks, 1 the next and -1 the one before.
    pub fn generation(self, relative: i32) -> Self {
        Self { generation: Some(relative), ..self }
    }

    /// `RECFM=F` or `FB`, with its `LRECL`.
    pub fn fixed(mut self, length: usize) -> Self {
        self.dcb.form = Some(Form::Fixed(length.max(1)));
        self
    }

    /// `RECFM=V` or `VB`, with its `LRECL`, which counts the 4 bytes of the descriptor word.
    pub fn variable(mut self, length: usize) -> Self {
        self.dcb.form = Some(Form::Described(length.saturating_sub(4).max(1)));
        self
    }

    /// The `A` of `RECFM`: each record starts with an ASA control character.
    pub fn asa(mut self) -> Self {
        self.dcb.has_asa = true;
        self
    }

    /// `LIKE`: the record format of another data set, unless one is stated.
    pub fn like(self, name: &str) -> Self {
        Self { model: Some(name.into()), ..self }
    }

    /// `DSORG=PO`: a new data set is a library.
    pub fn library(self) -> Self {
        Self { is_library: true, ..self }
    }

    /// `EXTENT`: some tracks of a direct file. An address outside all of them is an invalid key.
    pub fn extent(mut self, first: u32, count: u32) -> Self {
        self.dcb.extents.push(first..first.saturating_add(count));
        self
    }

    /// What becomes of it when the step ends normally.
    pub fn then(self, disp: Disp) -> Self {
        Self { normal: Some(disp), ..self }
    }

    /// What becomes of it after an abend. The default is to delete a new data set, and treat another as usual.
    pub fn on_abend(self, disp: Disp) -> Self {
        Self { abnormal: Some(disp), ..self }
    }

    fn of(source: Source) -> Self {
        let dcb = Dcb::default();
        Self { source, generation: None, dcb, model: None, is_library: false, normal: None, abnormal: None }
    }
}
