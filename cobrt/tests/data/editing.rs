//! PICTURE editing and de-editing.

use cobrt::ascii::*;
use cobrt::charset::{Ascii, Charset, Cp037};
use cobrt::{Picture, cp037};
use fastrand::Rng;

use crate::{at_scale, random_units};

const VALUES: [Decimal; 5] = [dec!(0), dec!(0.05), dec!(-7), dec!(123.45), dec!(-10000.5)];

#[track_caller]
fn check<P: Picture>(expected: [&str; 5]) {
    assert_eq!(VALUES.map(|value| Edited::<P>::new(value).to_string()), expected);
    assert_eq!(VALUES.map(|value| cp037::Edited::<P>::new(value).to_string()), expected);
    assert_eq!(Edited::<P>::default().to_string(), expected[0]);
}

/// Calls `check` with a type for each picture.
macro_rules! pictures {
    ($check:ident: $($text:literal $(, $option:ident $(= $value:literal)?)* => $expected:expr;)*) => {$({
        picture!(P = $text $(, $option $(= $value)?)*);
        $check::<P>($expected);
    })*};
}

#[test]
fn numeric_pictures() {
    pictures! { check:
        "ZZZ.ZZ" => ["      ", "   .05", "  7.00", "123.45", "   .50"];
        "***.**" => ["***.**", "***.05", "**7.00", "123.45", "***.50"];
        "***.**CR" => ["***.****", "***.05  ", "**7.00CR", "123.45  ", "***.50CR"];
        "$$$.$$" => ["      ", "  $.05", " $7.00", "$23.45", "  $.50"];
        "+++.++" => ["      ", "  +.05", " -7.00", "+23.45", "  -.50"];
        "$**,**9.99" => ["$*****0.00", "$*****0.05", "$*****7.00", "$***123.45", "$10,000.50"];
        "$ZZ9" => ["$  0", "$  0", "$  7", "$123", "$  0"];
        "+ZZZ" => ["    ", "    ", "-  7", "+123", "    "];
        "$$$$CR" => ["      ", "      ", "  $7CR", "$123  ", "      "];
        "**B**9" => ["*****0", "*****0", "*****7", "***123", "10 000"];
        "ZZZVZZ" => ["     ", "   05", "  700", "12345", "   50"];
        "Z(4)PP" => ["    ", "    ", "    ", "   1", " 100"];
        ".ZZ" => ["   ", ".05", "   ", ".45", ".50"];
        "0ZZ9" => ["0  0", "0  0", "0  7", "0123", "0  0"];
        "$,$$9" => ["   $0", "   $0", "   $7", " $123", "   $0"];
        "+999" => ["+000", "+000", "-007", "+123", "+000"];
        "999DB" => ["000  ", "000  ", "007DB", "123  ", "000  "];
        "9(3).99-" => ["000.00 ", "000.05 ", "007.00-", "123.45 ", "000.50-"];
        "$***" => ["****", "****", "$**7", "$123", "****"];
        "ZZ,.99" => ["   .00", "   .05", " 7,.00", "23,.45", "   .50"];
        "$$$,999" => ["   $000", "   $000", "   $007", "   $123", "$10,000"];
        "ZZ9$" => ["  0$", "  0$", "  7$", "123$", "  0$"];
        "$BZZ9" => ["$   0", "$   0", "$   7", "$ 123", "$   0"];
        "99/99/99" => ["00/00/00", "00/00/00", "00/00/07", "00/01/23", "01/00/00"];
        "990B0" => ["000 0", "000 0", "070 0", "230 0", "000 0"];
        "-(6)9.9(3)" => ["      0.000", "      0.050", "     -7.000", "    123.450", " -10000.500"];
        "Z(20)9.9(4)-" => [
            "                    0.0000 ",
            "                    0.0500 ",
            "                    7.0000-",
            "                  123.4500 ",
            "                10000.5000-",
        ];
    }
}

/// Here GnuCOBOL departs from the standard, whose rules give these.
#[test]
fn insertion_truncation_and_scaling_follow_the_standard() {
    pictures! { check:
        "ZZ/ZZ/Z9" => ["       0", "       0", "       7", "    1/23", " 1/00/00"];
        "**0*9" => ["****0", "****0", "****7", "*1023", "****0"];
        "--,--9" => ["     0", "     0", "    -7", "   123", "     0"];
        "$$,$$$" => ["      ", "      ", "    $7", "  $123", "      "];
        "VPZZ" => ["  ", "50", "  ", "50", "  "];
        "ZZ.Z,Z" => ["      ", "  .0,5", " 7.0,0", "23.4,5", "  .5,0"];
        "ZZZ+" => ["    ", "    ", "  7-", "123+", "    "];
        "-$$$9" => ["   $0", "   $0", "-  $7", " $123", "   $0"];
    }
}

#[test]
fn options() {
    pictures! { check:
        "999V9", blank_when_zero => ["    ", "    ", "0070", "1234", "0005"];
        "ZZ.ZZ9,99", decimal_comma => ["     0,00", "     0,05", "     7,00", "   123,45", "10.000,50"];
        "$$$9", currency = '£' => ["  £0", "  £0", "  £7", "£123", "  £0"];
    }
}

#[test]
fn a_size_error_leaves_the_field_unchanged() {
    picture!(P = "$$9.9-");
    let mut field = Edited::<P>::new(1);
    assert_eq!(
        [field.try_set(100), field.try_set_rounded(dec!(99.95)), field.try_set(dec!(1) / 0)],
        [Err(SizeError); 3]
    );
    assert_eq!(field, " $1.0");
    assert_eq!(field.try_set_rounded(dec!(-99.94)), Ok(()));
    assert_eq!(field, "$99.9-");
    field.set_text("-12.5 ");
    assert_eq!(field, "$12.5-");
}

fn check_round_trip<P: Picture>(shape: (u32, i32)) {
    fn check_in<C: Charset, P: Picture>((digits, scale): (u32, i32)) {
        let mut rng = Rng::with_seed(digits.into());
        for _ in 0..300 {
            let value = at_scale(random_units(&mut rng, digits), scale);
            let edited = cobrt::Edited::<C, P>::new(value);
            assert_eq!(edited.value(), value, "{edited:?}");
            // Text is edited a character at a time, and a number in a short field a word at a time.
            let mut from_text = cobrt::Edited::<C, P>::default();
            from_text.set_text(value.to_string());
            assert_eq!(edited, from_text);
        }
    }
    check_in::<Ascii, P>(shape);
    check_in::<Cp037, P>(shape);
}

#[test]
fn de_editing_undoes_editing() {
    pictures! { check_round_trip:
        "$$$,$$$,$$9.99CR" => (10, 2);
        "$**,***.**DB" => (7, 2);
        "-(16)" => (15, 0);
        "9/9/9/9/9/9/9/9-" => (8, 0);
        "+(9).+(4)" => (12, 4);
        "---,--90B0" => (5, 0);
        "-Z(3)PPP" => (3, -3);
        "+VPP99" => (2, 4);
        "Z.ZZZ,ZZ-", decimal_comma, blank_when_zero => (6, 2);
        "-(31).9(8)" => (38, 8);
    }
}

#[test]
fn alphanumeric_pictures() {
    #[track_caller]
    fn check_text<P: Picture>(expected: [&str; 3]) {
        let fields = [EditedText::<P>::new("ABC"), EditedText::new(all("12")), EditedText::default()];
        assert_eq!(fields.map(|field| field.to_string()), expected);
        assert_eq!(cp037::EditedText::<P>::new("ABC").to_string(), expected[0]);
    }
    pictures! { check_text:
        "XBX" => ["A B", "1 2", "   "];
        "0A(2)/X9" => ["0AB/C ", "012/12", "0  /  "];
    }
}
