//! One random program, and the subprogram that it calls.

use fastrand::Rng;

use crate::data::Data;
use crate::pictures::pick;

pub struct Generator {
    pub seed: u64,
    pub random: Rng,
    pub data: Data,
    /// The areas of the receivers of the statement that is being made.
    pub areas_in_use: Vec<usize>,
    traces: usize,
    counters: usize,
}

pub fn generate(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let data = Data::random(&mut random);
    let mut generator = Generator { seed, random, data, areas_in_use: Vec::new(), traces: 0, counters: 0 };
    let (procedures, callee) = (generator.procedures(), generator.callee());
    format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. P{seed}.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n{}\
         01 FUEL PIC 99 VALUE 12.\n01 QUOTIENT PIC S9(21)V9.\n01 AT-CHAR PIC 99.\n01 COUNTED PIC 999 COMP.\n\
         PROCEDURE DIVISION.\n{procedures}THE-END.\nDISPLAY 'END ' FUEL GOBACK.\nEND PROGRAM P{seed}.\n{callee}",
        generator.data.entries
    )
}

impl Generator {
    /// The start of a DISPLAY that tells where it is.
    pub fn trace(&mut self) -> String {
        self.traces += 1;
        format!("DISPLAY 'T{} '", self.traces)
    }

    /// Declares an item for one loop alone.
    pub fn counter(&mut self) -> String {
        self.counters += 1;
        let usage = pick(&mut self.random, &["", "COMP", "COMP-3", "COMP-5"]);
        self.data.entries += &format!("01 C{} PIC S999 {usage}.\n", self.counters);
        format!("C{}", self.counters)
    }

    /// No statement has two parameters as operands, as the result of that is undefined if they overlap.
    fn callee(&mut self) -> String {
        let statements = [
            "MOVE A TO HELD",
            "MOVE HELD TO B",
            "MOVE '<' TO A(2:1)",
            "INSPECT B CONVERTING 'ABC' TO 'BCA'",
            "ADD 7 TO M",
            "MULTIPLY 3 BY N",
        ];
        let (seed, trace) = (self.seed, self.trace());
        let body = (0..4).map(|_| format!("{}\n", pick(&mut self.random, &statements))).collect::<String>();
        format!(
            "IDENTIFICATION DIVISION.\nPROGRAM-ID. S{seed}.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n\
             01 HELD PIC X(4) VALUE 'kept'.\nLINKAGE SECTION.\n01 A PIC X(4).\n01 B PIC X(4).\n01 M PIC 99.\n\
             01 N PIC 99.\nPROCEDURE DIVISION USING A B M N.\n{body}{trace} A B M N GOBACK.\nEND PROGRAM S{seed}.\n",
        )
    }
}
