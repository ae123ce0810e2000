//! `MASTER-UPDATE`, main.cbl:2

use cobrt::ascii::*;

/// The storage of `MASTER-UPDATE`, which lasts from one call to the next.
pub struct MasterUpdate {
    /// `PARTS`, main.cbl:17
    parts: IndexedFile,
    /// `BINS`, main.cbl:22
    bins: RelativeFile,
    /// `NOTES`, main.cbl:24
    notes: SequentialFile,
    /// `WORK`, main.cbl:26
    work: SortFile,
    /// `LISTING`, main.cbl:31
    listing: LineFile,
    /// `PART`, main.cbl:18
    part: Part,
    /// `BIN-LABEL PIC X(5)`, main.cbl:23
    bin_label: Text<5>,
    /// `NOTE-TEXT PIC X(9)`, main.cbl:25
    note_text: Text<9>,
    /// `SORTED`, main.cbl:27
    sorted: Sorted,
    /// `LISTED PIC X(11)`, main.cbl:32
    listed: Text<11>,
    /// `PARTS-STATUS PIC XX`, main.cbl:34
    parts_status: Text<2>,
    /// `BIN-NO PIC 99`, main.cbl:35
    bin_no: Native<2>,
    /// `NOTE-LENGTH PIC 9`, main.cbl:36
    note_length: Native<1>,
    /// `COPY-OF-NOTE PIC X(9)`, main.cbl:37
    copy_of_note: Text<9>,
}

impl MasterUpdate {
    /// `CALL "MASTER-UPDATE"`
    pub fn call(run: &mut RunUnit) -> Result {
        run.enter(|program: &mut Self, run| program.procedure(run))
    }

    /// `PARTS-TROUBLE`, main.cbl:40
    ///
    /// `TELL`, main.cbl:42
    fn parts_trouble(&mut self, run: &mut RunUnit) {
        display!(run, "trouble ", self.parts_status);
    }

    /// The paragraphs, in the order in which they run.
    fn procedure(&mut self, run: &mut RunUnit) -> Result {
        self.begin(run)?;
        self.relative_file(run)?;
        self.varying_file(run)
    }

    /// `BEGIN`, main.cbl:46
    fn begin(&mut self, run: &mut RunUnit) -> Result {
        if !self.parts.open(run, Mode::InputOutput).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        if !self.parts.open(run, Mode::Output).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.part.set("300ACME+005");
        if !self.parts.write(&self.part).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.part.set("100ZETA-020");
        if !self.parts.write(&self.part).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.part.set("200ACME+040");
        if !self.parts.write(&self.part).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        display!(run, self.parts_status);
        self.part.set("400BOLT+040");
        if !self.parts.write(&self.part).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.part.set("200DUPE+000");
        let outcome = self.parts.write(&self.part).report(&mut self.parts_status);
        if outcome.is_invalid_key() {
            display!(run, "taken ", self.parts_status);
        } else if !outcome.is_success() {
            self.parts_trouble(run);
        }
        if !self.parts.close().report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        if !self.parts.open(run, Mode::InputOutput).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.part.part_no.set(300);
        if self.parts.read_by(PRIMARY_KEY, &mut self.part).report(&mut self.parts_status).is_success() {
            self.part.stock -= 9;
            if !self.parts.rewrite(&self.part).report(&mut self.parts_status).is_success() {
                self.parts_trouble(run);
            }
        } else {
            self.parts_trouble(run);
        }
        self.part.part_no.set(999);
        if !self.parts.delete(&self.part).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.part.maker.set("B");
        if !self
            .parts
            .start(alternate_key(1), Relation::Greater, &self.part.maker)
            .report(&mut self.parts_status)
            .is_success()
        {
            self.parts_trouble(run);
        }
        let outcome = self.parts.read(&mut self.part).report(&mut self.parts_status);
        if outcome.is_at_end() {
            display!(run, "none");
        } else if !outcome.is_success() {
            self.parts_trouble(run);
        }
        display!(run, self.part);
        if !self.parts.close().report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.listing.open(run, Mode::Output)?;
        self.work.begin(run, [SortKey::descending::<LeadingSeparate<3>>(7)])?;
        if !self.work.using(run, &self.parts).report(&mut self.parts_status).is_success() {
            self.parts_trouble(run);
        }
        self.work.sort()?;
        self.list_parts(run)?;
        self.work.end()?;
        self.listing.close()?;
        Ok(())
    }

    /// `RELATIVE-FILE`, main.cbl:72
    fn relative_file(&mut self, run: &mut RunUnit) -> Result {
        self.bins.open(run, Mode::Output)?;
        self.bin_no.set(7);
        self.bin_label.set("seven");
        self.bins.write_at(self.bin_no.int(), &self.bin_label)?;
        self.bin_no.set(2);
        self.bin_label.set("two");
        self.bins.write_at(self.bin_no.int(), &self.bin_label)?;
        self.bins.close()?;
        self.bins.open(run, Mode::Input)?;
        for _ in 0..2 {
            self.bins.read(&mut self.bin_label)?;
            self.bin_no.set(self.bins.key());
            display!(run, self.bin_no, self.bin_label);
        }
        self.bin_no.set(3);
        if self.bins.read_at(self.bin_no.int(), &mut self.bin_label).invalid_key()? {
            display!(run, "empty bin");
        }
        self.bins.close()?;
        Ok(())
    }

    /// `VARYING-FILE`, main.cbl:83
    fn varying_file(&mut self, run: &mut RunUnit) -> Result {
        self.notes.open(run, Mode::Output)?;
        self.note_length.set(4);
        self.note_text.set("fourth");
        self.notes.write_sized(&self.note_text, self.note_length.int())?;
        self.notes.close()?;
        self.notes.open(run, Mode::Input)?;
        self.note_length.set(0);
        self.notes.read(&mut self.note_text)?;
        self.note_length.set(self.notes.record_length());
        self.copy_of_note.set(self.note_text.first(self.notes.record_length()));
        display!(run, self.note_length, self.copy_of_note, "|");
        self.notes.close()?;
        Err(Halt::StopRun)
    }

    /// `LIST-PARTS`, main.cbl:92
    ///
    /// `NEXT-PART`, main.cbl:93
    fn list_parts(&mut self, run: &mut RunUnit) -> Result {
        while !self.work.read(&mut self.sorted).at_end()? {
            self.listed.set(&self.sorted);
            self.listing.write_after(&self.listed, Advance::Lines(1))?;
            if self.listing.is_end_of_page() {
                display!(run, "page full ", self.sorted.no);
            }
        }
        Ok(())
    }
}

impl Program for MasterUpdate {
    const NAME: &'static str = "MASTER-UPDATE";
    const LISTING: Listing = listing!("master_update.rs");

    fn load(_: &mut RunUnit) -> Self {
        Self {
            parts: IndexedFile::new("PARTS", "parts", 11, 0..3)
                .access(Access::Dynamic)
                .alternate_key_with_duplicates(3..7),
            bins: RelativeFile::new("BINS", "bins", 5).access(Access::Dynamic).key_digits(2),
            notes: SequentialFile::new("NOTES", "notes.dat", 9).varying_from(1),
            work: SortFile::new("WORK", 11),
            listing: LineFile::new("LISTING", "listing.txt", 11).linage(Linage {
                lines: 3,
                footing: Some(3),
                top: 1,
                bottom: 1,
            }),
            part: Part::zeroed(),
            bin_label: Text::zeroed(),
            note_text: Text::zeroed(),
            sorted: Sorted::zeroed(),
            listed: Text::zeroed(),
            parts_status: Text::default(),
            bin_no: Native::default(),
            note_length: Native::default(),
            copy_of_note: Text::default(),
        }
    }
}

/// `PART`, main.cbl:18
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Part {
    /// `PART-NO PIC 999`, main.cbl:19
    part_no: Zoned<3>,
    /// `MAKER PIC X(4)`, main.cbl:20
    maker: Text<4>,
    /// `STOCK PIC S999`, main.cbl:21
    stock: LeadingSeparate<3>,
}
record!(Part, 11);

/// `SORTED`, main.cbl:27
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Sorted {
    /// `SORTED-NO PIC 999`, main.cbl:28
    no: Zoned<3>,
    /// `SORTED-MAKER PIC X(4)`, main.cbl:29
    maker: Text<4>,
    /// `SORTED-STOCK PIC S999`, main.cbl:30
    stock: LeadingSeparate<3>,
}
record!(Sorted, 11);
