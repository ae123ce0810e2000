//! Calls, faults, shared memory and what a program learns from outside.

use cobrt::ascii::*;

use crate::Sandbox;

/// `N` tells programs apart.
struct Payroll<const N: u8> {
    month_total: Table<Zoned<2>, 12>,
    log: LineFile,
}

impl<const N: u8> Program for Payroll<N> {
    const NAME: &'static str = ["PAYROLL", "TAX"][N as usize];
    const LISTING: Listing = listing!("run_unit.rs");

    fn load(_: &mut RunUnit) -> Self {
        Self { month_total: Table::default(), log: LineFile::new("LOG", "log.txt", 9) }
    }
}

impl<const N: u8> Payroll<N> {
    /// `200-PAY`, payroll.cbl:48
    fn pay(&mut self, month: i64) -> Result {
        self.month_total[month] += 1;
        Ok(())
    }
}

fn payroll(run: &mut RunUnit, body: impl FnOnce(&mut Payroll<0>, &mut RunUnit) -> Result) -> Result {
    run.enter(body)
}

fn tax(run: &mut RunUnit, body: impl FnOnce(&mut Payroll<1>, &mut RunUnit) -> Result) -> Result {
    run.enter(body)
}

#[track_caller]
fn aborts(expected: &str, body: impl FnOnce(&mut Payroll<0>, &mut RunUnit) -> Result) {
    let Err(Halt::Abort(failure)) = payroll(&mut Sandbox::new(), body) else { panic!("no abort") };
    assert!(failure.to_string().starts_with(expected), "{failure}");
}

#[test]
fn a_failure_names_the_innermost_program_and_the_cause() {
    let subscript = "TAX: MONTH-TOTAL: subscript 13 is outside 1 to 12, in 200-PAY (payroll.cbl:48, ";
    aborts(subscript, |_, run| tax(run, |program, _| program.pay(13)));
    aborts("PAYROLL: CALL of PAYROLL, which is still running", |_, run| payroll(run, |_, _| Ok(())));
    aborts("TAX: CANCEL of PAYROLL, which is still running", |_, run| tax(run, |_, run| run.cancel::<Payroll<0>>()));
    aborts("PAYROLL: PERFORM statements are nested more", |_, run| (0..=10_000).try_for_each(|_| run.nest()));
    aborts("PAYROLL: READ LOG: status 47, ", |program, _| program.log.read(&mut [0; 9]).at_end().map(drop));
    aborts("PAYROLL: the item has no address", |_, run| run[Ptr::<Payslip>::null()].fill());
    aborts("PAYROLL: the item's memory has been freed", |_, run| {
        let stale = run.allocate(Payslip::zeroed());
        run.free(stale);
        for _ in 0..255 {
            let other = run.allocate(Payslip::zeroed());
            run.free(other);
        }
        run.allocate(Payslip::zeroed());
        run[stale].fill()
    });
}

#[test]
fn each_program_keeps_its_return_code_and_hands_it_back() -> Result {
    payroll(&mut RunUnit::new(), |_, run| {
        run.return_code.set(7);
        assert!(!run.is_called());
        for expected in [4, 8] {
            tax(run, |_, run| {
                assert!(run.is_called());
                run.return_code += 4;
                Err(Halt::Goback)
            })?;
            assert_eq!(run.return_code.int(), expected);
            run.return_code.set(0);
        }
        Ok(())
    })
}

struct Counter<const A: u8, const B: u8>(u32);

impl<const A: u8, const B: u8> Program for Counter<A, B> {
    const NAME: &'static str = "COUNTER";

    fn load(_: &mut RunUnit) -> Self {
        Self(0)
    }
}

/// Calls a program, or cancels it, and gives the number of calls that it has counted.
fn count<const A: u8, const B: u8>(run: &mut RunUnit, is_cancel: bool) -> Result<u32> {
    let mut calls = 0;
    if is_cancel {
        return run.cancel::<Counter<A, B>>().map(|()| calls);
    }
    run.enter(|program: &mut Counter<A, B>, _| {
        program.0 += 1;
        calls = program.0;
        Ok(())
    })?;
    Ok(calls)
}

#[test]
fn any_number_of_programs_keep_their_states_apart() -> Result {
    macro_rules! counters {
        ($($a:literal)*; $all:tt) => { [$(counters!($a $all)),*].concat() };
        ($a:literal [$($b:literal)*]) => { [$(count::<$a, $b> as fn(&mut RunUnit, bool) -> Result<u32>),*] };
    }
    let programs = counters!(0 1 2 3 4 5 6 7 8 9 10 11; [0 1 2 3 4 5 6 7 8 9 10 11]);
    let (mut rng, mut run, mut expected) = (fastrand::Rng::with_seed(1), RunUnit::new(), vec![0; programs.len()]);
    for _ in 0..5_000 {
        let (program, is_cancel) = (rng.usize(..programs.len()), rng.u8(..10) == 0);
        expected[program] = if is_cancel { 0 } else { expected[program] + 1 };
        assert_eq!(programs[program](&mut run, is_cancel)?, expected[program]);
    }
    Ok(())
}

#[test]
fn dropping_a_program_closes_its_files() -> Result {
    let mut sandbox = Sandbox::new();
    let log = |program: &mut Payroll<1>, run: &mut RunUnit| {
        program.log.open(run, Mode::Output)?;
        program.pay(1)?;
        program.log.write(&program.month_total[1])?;
        Ok(())
    };
    tax(&mut sandbox, log)?;
    sandbox.cancel::<Payroll<1>>()?;
    assert_eq!(sandbox.bytes("log.txt"), b"01\n");
    for _ in 0..2 {
        sandbox.enter_initial(log)?;
        assert_eq!(sandbox.bytes("log.txt"), b"01\n");
    }
    Ok(())
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Payslip {
    name: Text<3>,
    grade: Text<1>,
}

impl Payslip {
    fn fill(&mut self) -> Result {
        self.name.set("ANN");
        self.grade.set("H");
        Ok(())
    }
}

#[test]
fn named_memory_and_files_are_shared() -> Result {
    let mut run = Sandbox::new();
    let payslip = run.external::<Payslip>("PAYSLIP");
    run.run[payslip].fill()?;
    let same = run.external::<[u8; 4]>("PAYSLIP");
    let longer: Ptr<[u8; 3]> = run.address(payslip, |payslip| &payslip.grade);
    assert_eq!((&run.run[same], &run.run[longer]), (b"ANNH", b"H\0\0"));
    assert_eq!(run.place("PAYSLIP", *b"BOB "), same);
    assert!(run.run[payslip].name == "BOB");

    run.shared_file("LOG", LineFile::new("LOG", "log.txt", 9)).open(&mut run, Mode::Output)?;
    assert_eq!(run.shared_file("LOG", LineFile::new("LOG", "other.txt", 9)).mode(), Some(Mode::Output));
    Ok(())
}

#[test]
fn a_program_sees_its_arguments_environment_and_clock() {
    let mut run = RunUnit::new().capturing_output().with_arguments(["a", "b c"]);
    for (name, value) in [("COB_CURRENT_DATE", "2020/03/04 05:06:07.89-01:30"), ("COB_SWITCH_36", "on"), ("X", "y")] {
        run.set_environment(name, value);
    }
    let texts: [TextBuf; 4] =
        [run.command_line(), run.next_argument().unwrap(), run.environment("X").unwrap(), run.current_date()];
    assert_eq!(texts.map(|text| text.to_string()), ["a b c", "a", "y", "2020030405060789-0130"]);
    let numbers = [run.argument_count(), run.date(), run.day(), run.day_yyyyddd(), run.time(), run.day_of_week()];
    assert_eq!(numbers, [2, 200304, 20064, 2020064, 5060789, 3]);
    assert_eq!([run.switch(36), run.switch(35)], [true, false]);
}

#[test]
fn accept_and_a_keyboard_file_share_the_input() -> Result {
    let mut run = RunUnit::new().capturing_output().with_input("one\r\ntwo\nthree");
    let (keyboard, mut line, mut last) = (LineFile::standard_input("KEYS", 4), [0; 4], Text::<5>::default());
    let first: TextBuf = run.accept();
    keyboard.open(&mut run, Mode::Input)?;
    keyboard.read(&mut line)?;
    last.set(run.accept());
    display!(run, first, &line, last, run.accept::<cobrt::charset::Ascii>());
    display_error!(run, "oops");
    assert_eq!((run.take_output(), run.take_error_output()), (b"onetwo three\n".to_vec(), b"oops\n".to_vec()));
    Ok(())
}

#[test]
fn random_numbers_are_those_of_splitmix64() {
    // From seed 0 the generator gives 0xE220A8397B1DCDAF and then 0x6E789E6AA1B965F4.
    let mut run = RunUnit::new();
    assert_eq!(
        [run.random(), run.random(), run.random_seeded(0)],
        [dec!(0.883310808), dec!(0.431527997), dec!(0.883310808)]
    );
}
