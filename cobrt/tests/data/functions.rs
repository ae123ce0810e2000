//! The intrinsic functions.

use cobrt::ascii::*;
use cobrt::cp037;
use function::*;

fn list<const N: usize>(values: [i64; N]) -> [Wide; N] {
    values.map(Wide::from)
}

#[test]
fn inexact_results_to_thirty_places() {
    for (actual, expected) in [
        (sqrt(2), dec!(1.414213562373095048801688724209)),
        (log(10), dec!(2.302585092994045684017991454684)),
        (log(dec!(0.001234)), dec!(-6.697494353498940980693144928037)),
        (log10(2), dec!(0.301029995663981195213738894724)),
        (e(), dec!(2.718281828459045235360287471352)),
        (pi(), dec!(3.141592653589793238462643383279)),
        (exp(dec!(-3.5)), dec!(0.030197383422318500739786292363)),
        (exp10(dec!(0.5)), dec!(3.162277660168379331998893544432)),
        (sin(1), dec!(0.841470984807896506652502321630)),
        (sin(-100), dec!(0.506365641109758793656557610459)),
        (cos(2), dec!(-0.416146836547142386997568229500)),
        (tan(dec!(1.5)), dec!(14.101419947171719387646083651987)),
        (asin(dec!(0.5)), dec!(0.523598775598298873077107230546)),
        (asin(-1), dec!(-1.570796326794896619231321691639)),
        (acos(dec!(0.3)), dec!(1.266103672779499111259318730412)),
        (atan(1000), dec!(1.569796327128229752564797882004)),
        (atan(dec!(-0.2)), dec!(-0.197395559849880758370049765194)),
        (annuity(dec!(0.005), 360), dec!(0.005995505251527523945914612436)),
        (present_value(dec!(0.1), list([100, 200, 300])), dec!(481.592787377911344853493613824192)),
        (variance(list([1, 2, 4])), dec!(1.555555555555555555555555555555)),
        (standard_deviation(list([1, 2, 4])), dec!(1.247219128924647128527916244105)),
    ] {
        assert_eq!(actual.truncated(30), expected);
    }
}

#[test]
fn exact_results() {
    for (actual, expected) in [
        (sqrt(dec!(0.0144)), dec!(0.12)),
        (log(1), dec!(0)),
        (log10(dec!(0.001)), dec!(-3)),
        (exp(0), dec!(1)),
        (cos(0), dec!(1)),
        (acos(1), dec!(0)),
        (factorial(0), dec!(1)),
        (factorial(33), dec!(8683317618811886495518194401280000000)),
        (annuity(0, 4), dec!(0.25)),
        (sum(list([5, -1, 3])), dec!(7)),
        (mean(list([1, 2])), dec!(1.5)),
        (median(list([9, 1, 4])), dec!(4)),
        (median(list([9, 1, 4, 5])), dec!(4.5)),
        (midrange(list([9, -2, 4])), dec!(3.5)),
        (range(list([9, -2, 4])), dec!(11)),
    ] {
        assert_eq!(actual, expected);
    }
    assert_eq!([sign(dec!(-0.1)), sign(0), sign(dec!(1) / 3)], [-1, 0, 1]);
    assert_eq!([ord_max(list([1, 3, 3])), ord_min(list([1, 1, 3]))], [2, 1]);
    assert_eq!(max([dec!(1), dec!(2.5)]), dec!(2.5));
    assert_eq!(min(["B", "A  ", "AB"].map(TextBuf::new)).length(), 3);
}

#[test]
fn an_argument_out_of_range_gives_zero() {
    let reals = [sqrt(-1), log(0), log10(-1), acos(2), asin(2), factorial(-1), present_value(-1, list([1, 2]))];
    assert_eq!(reals, [0; 7]);
    assert_eq!([annuity(-1, 2), annuity(dec!(0.1), 0), annuity(dec!(0.1), dec!(2.5))], [0; 3]);
    assert_eq!([dec!(7).modulo(0), dec!(7).remainder(0)], [0; 2]);
    assert_eq!([20230229, 16001231, 20241301, -1].map(integer_of_date), [0; 4]);
    assert_eq!([date_of_integer(0), date_of_integer(3_067_672), integer_of_day(2023366)], [0; 3]);
}

#[test]
fn dates_follow_one_another() {
    assert_eq!([16010101, 20240101, 99991231].map(integer_of_date), [1, 154_498, 3_067_671]);
    // The calendar repeats after 400 years.
    for integer in (1..=146_100).chain(3_067_000..3_067_671) {
        let (date, day) = (date_of_integer(integer), day_of_integer(integer));
        assert_eq!([integer_of_date(date), integer_of_day(day)], [integer; 2]);
    }
}

#[test]
fn numbers_in_text() {
    for (text, plain, with_currency) in [
        (" - 12.5 ", dec!(-12.5), dec!(-12.5)),
        (".5+", dec!(0.5), dec!(0.5)),
        // GnuCOBOL gets these two wrong; the values are the standard's.
        ("12.5CR", dec!(-12.5), dec!(-12.5)),
        ("12 DB", dec!(-12), dec!(-12)),
        ("1,234.5", dec!(0), dec!(1234.5)),
        ("$1,234.5-", dec!(0), dec!(-1234.5)),
        ("+ $ 5", dec!(0), dec!(5)),
        ("12X3", dec!(0), dec!(0)),
        ("1 2", dec!(0), dec!(0)),
        ("1.2.3", dec!(0), dec!(0)),
        (" ", dec!(0), dec!(0)),
    ] {
        let (ascii, ebcdic) = (TextBuf::new(text), cp037::TextBuf::new(text));
        assert_eq!([numval(&ascii), numval_c(&ascii)], [plain, with_currency], "{text:?}");
        assert_eq!([numval(&ebcdic), numval_c(&ebcdic)], [plain, with_currency], "{text:?}");
    }
    assert_eq!(numval_comma(&TextBuf::new("1,5")), dec!(1.5));
    assert_eq!(numval_c_comma_with(&TextBuf::new("-EUR 1.234,5"), "EUR"), dec!(-1234.5));
}

#[test]
fn text_functions() {
    let text = TextBuf::new(" a Z{ ");
    let results = [upper_case, lower_case, reverse, trim, trim_leading, trim_trailing].map(|function| function(&text));
    assert_eq!(results.map(|result| result.to_string()), [" A Z{ ", " a z{ ", " {Z a ", "a Z{", "a Z{ ", " a Z{"]);
    assert_eq!(trim(&Text::<3>::default()).length(), 0);
    assert_eq!([66, 0, 300].map(|ordinal| ord(&TextBuf::character(ordinal))), [66, 1, 1]);

    let every_character: String = ('\0'..='ÿ').collect();
    let ebcdic = cp037::TextBuf::new(&every_character);
    assert_eq!(upper_case(&ebcdic).to_string(), every_character.to_ascii_uppercase());
    assert_eq!(lower_case(&ebcdic).to_string(), every_character.to_ascii_lowercase());
}
