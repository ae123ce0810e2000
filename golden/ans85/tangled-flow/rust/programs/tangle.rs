//! `TANGLE`, main.cbl:2

use cobrt::ascii::*;

/// The storage of `TANGLE`, which lasts from one call to the next.
pub struct Tangle {
    /// `N PIC 99`, main.cbl:5
    n: Native<2>,
    /// `DEPTH PIC 9`, main.cbl:6
    depth: Native<1>,
    /// `ROUND PIC 9`, main.cbl:7
    round: Native<1>,
    first_time_target: FirstTimeTarget,
    gate_target: GateTarget,
    resume_at: ResumeAt,
    next: Next,
}

impl Tangle {
    /// `CALL "TANGLE"`
    pub fn call(run: &mut RunUnit) -> Result {
        run.enter(|program: &mut Self, run| {
            program.resume_at = ResumeAt::TwoEntries;
            loop {
                match program.procedure(run) {
                    Err(Halt::Jump) => {}
                    result => return result,
                }
            }
        })
    }

    /// The paragraphs, in the order in which they run.
    fn procedure(&mut self, run: &mut RunUnit) -> Result {
        // Where to carry on when a GO TO leaves a PERFORM for good.
        if self.resume_at == ResumeAt::TwoEntries {
            self.choose();
            loop {
                // What comes next in a loop that GO TO can enter at more than one paragraph.
                if self.next == Next::Ping {
                    // `PING`, main.cbl:12
                    display!(run, "ping ", self.n);
                    self.n += 1;
                    if self.n > 3 {
                        break;
                    }
                    self.next = Next::Pong;
                } else {
                    self.pong(run);
                }
            }
            self.first_time(run);
            self.again(run)?;
        } else {
            self.next_round(run)?;
        }
        Ok(())
    }

    /// `CHOOSE`, main.cbl:10
    fn choose(&mut self) {
        if self.n == 0 {
            self.next = Next::Pong;
        } else {
            self.next = Next::Ping;
        }
    }

    /// `PONG`, main.cbl:16
    fn pong(&mut self, run: &mut RunUnit) {
        display!(run, "pong ", self.n);
        self.n += 1;
        self.next = Next::Ping;
    }

    /// `FIRST-TIME`, main.cbl:21
    fn first_time(&mut self, run: &mut RunUnit) {
        loop {
            // Where the GO TO of `FIRST-TIME` goes, which ALTER changes.
            if self.first_time_target == FirstTimeTarget::SetUp {
                self.set_up(run);
            } else {
                break;
            }
        }
    }

    /// `SET-UP`, main.cbl:23
    fn set_up(&mut self, run: &mut RunUnit) {
        display!(run, "set up");
        self.first_time_target = FirstTimeTarget::Again;
    }

    /// `AGAIN`, main.cbl:27
    fn again(&mut self, run: &mut RunUnit) -> Result {
        if self.n > 1 {
            if self.n <= 2 {
                display!(run, "two");
            }
        } else {
            display!(run, "low");
        }
        self.alpha_thru_gamma(run);
        self.alpha_thru_beta(run);
        self.beta_thru_gamma(run);
        self.descend_nested(run)?;
        self.gate_target = GateTarget::Fresh;
        self.forgetful(run);
        self.gate_target = GateTarget::Fresh;
        self.forgetful(run);
        self.next_round(run)
    }

    /// `ALPHA THRU BETA`
    fn alpha_thru_beta(&mut self, run: &mut RunUnit) {
        self.alpha(run);
        self.beta(run);
    }

    /// `ALPHA THRU GAMMA`
    fn alpha_thru_gamma(&mut self, run: &mut RunUnit) {
        self.alpha(run);
        self.beta(run);
        self.gamma(run);
    }

    /// `ALPHA`, main.cbl:37
    fn alpha(&mut self, run: &mut RunUnit) {
        display!(run, "alpha");
    }

    /// `BETA THRU GAMMA`
    fn beta_thru_gamma(&mut self, run: &mut RunUnit) {
        self.beta(run);
        self.gamma(run);
    }

    /// `BETA`, main.cbl:39
    fn beta(&mut self, run: &mut RunUnit) {
        display!(run, "beta");
    }

    /// `GAMMA`, main.cbl:41
    fn gamma(&mut self, run: &mut RunUnit) {
        display!(run, "gamma");
    }

    /// `DESCEND`, main.cbl:43
    fn descend(&mut self, run: &mut RunUnit) -> Result {
        self.depth += 1;
        if self.depth < 3 {
            self.descend_nested(run)?;
        }
        display!(run, "depth ", self.depth);
        Ok(())
    }

    /// `DESCEND` can perform itself, so its depth is limited.
    fn descend_nested(&mut self, run: &mut RunUnit) -> Result {
        run.nest()?;
        self.descend(run)?;
        run.unnest();
        Ok(())
    }

    /// `NEXT-ROUND`, main.cbl:48
    fn next_round(&mut self, run: &mut RunUnit) -> Result {
        self.round += 1;
        self.check_round(run)?;
        display!(run, "finished in round ", self.round);
        Err(Halt::StopRun)
    }

    /// `CHECK-ROUND`, main.cbl:53
    fn check_round(&mut self, run: &mut RunUnit) -> Result {
        match self.round.int() {
            1 | 2 => {
                self.resume_at = ResumeAt::NextRound;
                return Err(Halt::Jump);
            }
            3 => {}
            _ => display!(run, "not reached"),
        }
        Ok(())
    }

    /// `FORGETFUL`, main.cbl:58
    fn forgetful(&mut self, run: &mut RunUnit) {
        self.gate(run);
        self.stale(run);
    }

    /// `GATE`, main.cbl:59
    fn gate(&mut self, run: &mut RunUnit) {
        loop {
            // Where the GO TO of `GATE` goes, which ALTER changes.
            if self.gate_target == GateTarget::Fresh {
                self.fresh(run);
            } else {
                break;
            }
        }
    }

    /// `FRESH`, main.cbl:61
    fn fresh(&mut self, run: &mut RunUnit) {
        display!(run, "fresh");
        self.gate_target = GateTarget::Stale;
    }

    /// `STALE`, main.cbl:65
    fn stale(&mut self, run: &mut RunUnit) {
        display!(run, "stale");
    }
}

impl Program for Tangle {
    const NAME: &'static str = "TANGLE";
    const LISTING: Listing = listing!("tangle.rs");

    fn load(_: &mut RunUnit) -> Self {
        Self {
            n: Native::default(),
            depth: Native::default(),
            round: Native::default(),
            first_time_target: FirstTimeTarget::SetUp,
            gate_target: GateTarget::Fresh,
            resume_at: ResumeAt::TwoEntries,
            next: Next::Ping,
        }
    }
}

/// Where the GO TO of `FIRST-TIME` goes, which ALTER changes.
#[derive(Clone, Copy, PartialEq)]
enum FirstTimeTarget {
    SetUp,
    Again,
}

/// Where the GO TO of `GATE` goes, which ALTER changes.
#[derive(Clone, Copy, PartialEq)]
enum GateTarget {
    Fresh,
    Stale,
}

/// Where to carry on when a GO TO leaves a PERFORM for good.
#[derive(Clone, Copy, PartialEq)]
enum ResumeAt {
    TwoEntries,
    NextRound,
}

/// What comes next in a loop that GO TO can enter at more than one paragraph.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Ping,
    Pong,
}
