//! How a dialect names, stores and handles files.

#[derive(Clone, Copy, Debug)]
pub struct FileRules {
    /// The `cobrt::file::Vendor` whose rules its files follow at run time.
    pub vendor: Option<&'static str>,
    /// Whether all its files need to, and not only those with carriage control.
    pub all_follow_vendor: bool,
    pub assignment: Assignment,
    pub recording: Recording,
    /// Whether `RECORD CONTAINS` can make a record longer, or let it be shorter, than its descriptions.
    pub heeds_record_clause: bool,
    pub heeds_code_set: bool,
    /// Indexed files of one key with a separate search argument, in place of the standard's.
    pub isam: Option<Isam>,
    /// What an ACTUAL KEY that counts records does.
    pub slots: Option<Slots>,
    /// Whether SEEK sets the position for sequential access, and is more than a hint.
    pub seeks: bool,
    pub printing: Printing,
    /// Whether READ takes AT END and INVALID KEY for each other.
    pub merges_read_phrases: bool,
    pub transfer: Transfer,
    pub lock: Lock,
    pub has_user_labels: bool,
    /// Whether the verbs on keyed files set the SYSERR flags.
    pub has_error_flags: bool,
    /// Whether a verb out of turn ends the run, whatever USE procedures there are.
    pub cancels_on_misuse: bool,
    /// Whether SORT-RETURN tells of a sort that failed.
    pub has_sort_return: bool,
    /// The message that ends the run when a sort has no records.
    pub empty_sort: Option<&'static str>,
}

/// What the operands of ASSIGN mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    /// A path, or an item that holds one.
    Path,
    /// The name of a DD statement, after any prefixes such as `UT-S-`.
    DdName,
    /// `SYSnnn-class-device-organisation-name`.
    SystemName,
    /// A name for job control, and a device.
    NameAndDevice,
    /// A size and a device. VALUE OF ID gives the title.
    SizeAndDevice,
    /// A device. VALUE OF gives the name and the extension.
    Device,
}

/// What decides whether records vary in length, and how they are then stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recording {
    /// The record descriptions. The format is GnuCOBOL's.
    Described,
    /// RECORDING MODE, then `RECORD CONTAINS n`, then the descriptions. Records have descriptor words.
    Stated,
    /// The same, but a block shorter than the record means that records span blocks.
    StatedOrSpanned,
    /// RECORDING MODE, which is V for a sequential file unless stated. Records have descriptor words.
    VariableUnlessStated,
    /// The DEPENDING phrase of a record's SIZE, or a range in BLOCK CONTAINS. The format is GnuCOBOL's.
    Depending,
}

#[derive(Clone, Copy, Debug)]
pub struct Isam {
    /// Whether a program can load one with OPEN OUTPUT.
    pub is_loadable: bool,
    /// Whether random WRITE and REWRITE take the search argument.
    pub writes_by_argument: bool,
    /// Whether OPEN positions at the search argument.
    pub opens_at_argument: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Slots {
    /// Whether ORGANIZATION IS RELATIVE means such a file.
    pub are_relative: bool,
    /// Whether the key alone makes the access random.
    pub imply_random_access: bool,
    pub limits: Limits,
    /// Whether REWRITE is for the record just read, whatever the key is now.
    pub rewrite_ignores_key: bool,
}

/// When FILE-LIMITS bound a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limits {
    Never,
    WithKey,
    Always,
}

#[derive(Clone, Copy, Debug)]
pub struct Printing {
    pub control: Control,
    /// Whether a tape or a disk keeps the control characters, where otherwise it would hold text.
    pub spools: bool,
    pub page_end: PageEnd,
    /// Whether a printer with no USE FOR FORM-OVERFLOW turns the page itself.
    pub skips_at_overflow: bool,
    /// The channels that are at the top of the page, and at its foot.
    pub top_channels: &'static [u8],
    pub overflow_channels: &'static [u8],
}

/// Where the carriage control character is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Absent,
    /// In front of the record.
    Added,
    /// In the record's first byte, if any WRITE to the file moves the paper.
    Reserved,
    /// In the first byte of every printer's records. ADVANCING means AFTER POSITIONING.
    Positioned,
}

/// What END-OF-PAGE means for a file with no LINAGE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PageEnd {
    Invalid,
    /// The mark on the printer's carriage tape.
    Mark,
    Never,
    /// A LINAGE of so many lines.
    Linage(u8),
}

/// How INTO and FROM move a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    Standard,
    /// INTO moves the whole record area, however short the record.
    WholeArea,
    /// Always as a group.
    Group,
}

/// The files that CLOSE WITH LOCK keeps from being opened again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lock {
    All,
    Tapes,
    None,
}

impl Printing {
    const ANS85: Self = Self {
        control: Control::Absent,
        spools: false,
        page_end: PageEnd::Invalid,
        skips_at_overflow: false,
        top_channels: &[1],
        overflow_channels: &[],
    };

    /// The option ADV or NOADV, for a dialect that has control bytes.
    pub fn add_control_byte(&mut self, is_added: bool) {
        if matches!(self.control, Control::Added | Control::Reserved) {
            self.control = if is_added { Control::Added } else { Control::Reserved };
        }
    }
}

impl FileRules {
    pub const ANS85: Self = Self {
        vendor: None,
        all_follow_vendor: false,
        assignment: Assignment::Path,
        recording: Recording::Described,
        heeds_record_clause: true,
        heeds_code_set: true,
        isam: None,
        slots: None,
        seeks: false,
        printing: Printing::ANS85,
        merges_read_phrases: false,
        transfer: Transfer::Standard,
        lock: Lock::All,
        has_user_labels: false,
        has_error_flags: false,
        cancels_on_misuse: false,
        has_sort_return: false,
        empty_sort: None,
    };

    pub const IBM: Self = Self {
        vendor: Some("Vendor::Ibm"),
        assignment: Assignment::DdName,
        recording: Recording::Stated,
        isam: Self::IBM_DOS.isam,
        printing: Printing { control: Control::Added, ..Printing::ANS85 },
        has_sort_return: true,
        ..Self::ANS85
    };

    const ANS68: Self = Self { all_follow_vendor: true, merges_read_phrases: true, ..Self::ANS85 };

    pub const IBM_DOS: Self = Self {
        vendor: Some("Vendor::IbmDos"),
        assignment: Assignment::SystemName,
        recording: Recording::StatedOrSpanned,
        heeds_record_clause: false,
        isam: Some(Isam { is_loadable: true, writes_by_argument: true, opens_at_argument: false }),
        printing: Printing { control: Control::Reserved, spools: true, page_end: PageEnd::Mark, ..Printing::ANS85 },
        transfer: Transfer::WholeArea,
        has_user_labels: true,
        cancels_on_misuse: true,
        has_sort_return: true,
        ..Self::ANS68
    };

    pub const OS3: Self = Self {
        vendor: Some("Vendor::Os3"),
        assignment: Assignment::NameAndDevice,
        recording: Recording::VariableUnlessStated,
        isam: Some(Isam { is_loadable: true, writes_by_argument: false, opens_at_argument: false }),
        slots: Some(Slots {
            are_relative: true,
            imply_random_access: false,
            limits: Limits::Never,
            rewrite_ignores_key: false,
        }),
        printing: Printing {
            page_end: PageEnd::Mark,
            skips_at_overflow: true,
            top_channels: &[7, 14, 15],
            overflow_channels: &[1, 9],
            ..Printing::ANS85
        },
        transfer: Transfer::Group,
        seeks: true,
        lock: Lock::Tapes,
        has_user_labels: true,
        has_error_flags: true,
        ..Self::ANS68
    };

    pub const BURROUGHS: Self = Self {
        vendor: Some("Vendor::Burroughs"),
        assignment: Assignment::SizeAndDevice,
        recording: Recording::Depending,
        heeds_record_clause: false,
        heeds_code_set: false,
        slots: Some(Slots {
            are_relative: false,
            imply_random_access: false,
            limits: Limits::Always,
            rewrite_ignores_key: false,
        }),
        printing: Printing { page_end: PageEnd::Never, ..Printing::ANS85 },
        seeks: true,
        lock: Lock::None,
        ..Self::ANS68
    };

    pub const DATAPOINT: Self = Self {
        vendor: Some("Vendor::Datapoint"),
        assignment: Assignment::Device,
        isam: Some(Isam { is_loadable: false, writes_by_argument: false, opens_at_argument: false }),
        slots: Some(Slots {
            are_relative: false,
            imply_random_access: true,
            limits: Limits::WithKey,
            rewrite_ignores_key: true,
        }),
        printing: Printing { page_end: PageEnd::Linage(66), ..Printing::ANS85 },
        empty_sort: Some("R453: there are no records to sort"),
        ..Self::ANS68
    };

    /// Takes up the rules for a program that was converted from IBM's COBOL-D.
    pub fn enter_conversion_mode(&mut self) {
        (self.printing.control, self.printing.skips_at_overflow) = (Control::Positioned, false);
        self.isam.iter_mut().for_each(|isam| isam.opens_at_argument = true);
    }
}
