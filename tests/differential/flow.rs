//! Random control flow that always ends: whatever can lead backwards burns FUEL.

use crate::pictures::pick;
use crate::program::Generator;

const PARAGRAPHS: usize = 6;
/// These are sure to run, whatever the flow does later.
const OPENING_STATEMENTS: usize = 20;

/// Where the statements of a paragraph may go.
#[derive(Clone, Copy)]
enum Reach {
    /// To any paragraph, from this one.
    Anywhere(usize),
    /// To the exit paragraph of this routine, and by PERFORM to later routines.
    Exit(usize),
}

impl Generator {
    pub fn procedures(&mut self) -> String {
        let opening = String::from_iter((0..OPENING_STATEMENTS).map(|_| self.simple_statement() + ".\n"));
        opening + &if self.random.bool() { self.tangle() } else { self.routines() }
    }

    fn tangle(&mut self) -> String {
        String::from_iter((0..PARAGRAPHS).map(|at| format!("PARA-{at}.\n{}", self.sentences(Reach::Anywhere(at)))))
    }

    /// Routines as careful people write them: with an exit paragraph, and a GO TO loop like that round a READ.
    fn routines(&mut self) -> String {
        let calls = (0..PARAGRAPHS).map(|at| format!("PERFORM PARA-{at} THRU EXIT-{at}.\n"));
        let mut text = format!("MAIN-LINE.\n{}GO TO THE-END.\n", String::from_iter(calls));
        for at in 0..PARAGRAPHS {
            text += &format!("PARA-{at}.\n");
            if self.random.u8(..3) == 0 {
                let (count, body) = (self.counter(), self.sentences(Reach::Exit(at)));
                text += &format!("MOVE 0 TO {count}.\nNEXT-{at}.\nADD 1 TO {count} IF {count} > 3 GO TO EXIT-{at}.\n");
                text += &format!("{body}GO TO NEXT-{at}.\n");
            } else {
                text += &self.sentences(Reach::Exit(at));
            }
            text += &format!("EXIT-{at}.\nEXIT.\n");
        }
        text
    }

    fn sentences(&mut self, reach: Reach) -> String {
        String::from_iter((0..self.random.u8(2..=4)).map(|_| self.statement(reach, 2) + ".\n"))
    }

    fn block(&mut self, reach: Reach, depth: u8) -> String {
        String::from_iter((0..self.random.u8(1..=2)).map(|_| format!("\n{}", self.statement(reach, depth - 1)))) + "\n"
    }

    fn statement(&mut self, reach: Reach, depth: u8) -> String {
        match self.random.u8(if depth == 0 { 4 } else { 0 }..20) {
            0 | 1 => {
                let (test, then) = (self.test(), self.block(reach, depth));
                format!("{test}{then}ELSE {}{}END-IF", self.trace(), self.block(reach, depth))
            }
            2 => self.evaluate(reach, depth),
            3 => self.inline_perform(reach, depth),
            4 | 5 => format!("{} {} END-IF", self.test(), self.jump(reach)),
            6 => self.perform(reach),
            _ => self.simple_statement(),
        }
    }

    fn test(&mut self) -> String {
        format!("IF {} {}", self.condition(1), self.trace())
    }

    fn evaluate(&mut self, reach: Reach, depth: u8) -> String {
        let kind = self.random.u8(..4);
        let subject = match kind {
            0 => "TRUE".into(),
            1 => self.number_item(),
            2 => self.text_item(),
            _ => "SUB ALSO A-ON".into(),
        };
        let mut text = format!("EVALUATE {subject}");
        for _ in 0..self.random.u8(1..=3) {
            let object = match kind {
                0 => self.condition(1),
                1 if self.random.bool() => format!("0 THRU {}", self.random.u16(..200)),
                1 => format!("ZERO WHEN {}", self.small_literal().trim_start_matches('-')),
                2 => format!("{} WHEN {}", self.pattern(), pick(&mut self.random, &["SPACES", "'A' THRU 'B'"])),
                _ => format!("{} ALSO {}", self.random.u8(1..=4), pick(&mut self.random, &["TRUE", "FALSE", "ANY"])),
            };
            text += &format!(" WHEN {object} {}\n{}\n", self.trace(), self.statement(reach, depth - 1));
        }
        format!("{text}WHEN OTHER {} END-EVALUATE", self.trace())
    }

    fn inline_perform(&mut self, reach: Reach, depth: u8) -> String {
        let (repetition, body) = (self.repetition(reach), self.block(reach, depth));
        let exit = match self.random.u8(..6) {
            0 => format!("{} EXIT PERFORM END-IF ", self.test()),
            1 => format!("{} EXIT PERFORM CYCLE END-IF {} ", self.test(), self.trace()),
            _ => String::new(),
        };
        format!("PERFORM {repetition}{body}{exit}END-PERFORM")
    }

    fn repetition(&mut self, reach: Reach) -> String {
        let test = pick(&mut self.random, &["", "", "WITH TEST AFTER "]);
        match self.random.u8(..4) {
            // A tangle may enter a PERFORM that is still active, and GnuCOBOL has one count for both.
            0 if matches!(reach, Reach::Exit(_)) => format!("{} TIMES", self.random.u8(..3)),
            1 => {
                let count = self.counter();
                format!("{test}VARYING {count} FROM 3 BY -2 UNTIL {count} < 0")
            }
            _ => {
                let (count, limit) = (self.counter(), self.random.u8(..3));
                format!("{test}VARYING {count} FROM 1 BY 1 UNTIL {count} > {limit}")
            }
        }
    }

    fn jump(&mut self, reach: Reach) -> String {
        match (reach, self.random.u8(..8)) {
            (_, 0) => "EXIT PARAGRAPH".into(),
            (Reach::Exit(at), _) => format!("GO TO EXIT-{at}"),
            (Reach::Anywhere(_), 1 | 2) => {
                let targets = String::from_iter((0..3).map(|_| format!("PARA-{} ", self.random.usize(..PARAGRAPHS))));
                burning(&format!("GO TO {targets}DEPENDING ON SUB"))
            }
            (Reach::Anywhere(at), _) => match self.random.usize(..PARAGRAPHS) {
                target if target > at => format!("GO TO PARA-{target}"),
                target => burning(&format!("GO TO PARA-{target}")),
            },
        }
    }

    fn perform(&mut self, reach: Reach) -> String {
        let range = match reach {
            Reach::Exit(at) if at + 1 == PARAGRAPHS => return "CONTINUE".into(),
            Reach::Exit(at) => format!("PARA-{0} THRU EXIT-{0}", self.random.usize(at + 1..PARAGRAPHS)),
            Reach::Anywhere(_) => {
                let first = self.random.usize(..PARAGRAPHS);
                format!("PARA-{first} THRU PARA-{}", self.random.usize(first..PARAGRAPHS.min(first + 3)))
            }
        };
        let repetition = if self.random.u8(..4) == 0 { self.repetition(reach) } else { String::new() };
        burning(&format!("PERFORM {range} {repetition} {}", self.trace()))
    }
}

fn burning(statement: &str) -> String {
    format!("IF FUEL > 0 SUBTRACT 1 FROM FUEL {statement} END-IF")
}
