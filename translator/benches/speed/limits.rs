//! Two workloads in plain Rust on native integers, with no pictures to cut to: the limit for a translation.

use std::hint::black_box;

pub fn find(workload: &str) -> Option<fn()> {
    match workload {
        "loans" => Some(loans),
        "dates" => Some(dates),
        _ => None,
    }
}

/// Amounts are in cents, and rates in hundred-thousandths.
fn loans() {
    let (mut total_interest, mut total_escrow, mut total_left, mut overflows) = (0, 0, 0, 0);
    let mut seed: i64 = black_box(20_240_229);
    for _ in 0..8000 {
        seed = seed * 48_271 % 2_147_483_647;
        let principal = 2_000_000 + seed * 100 / 4999;
        let rate = 2000 + seed % 700 * 10;
        let months = 120 + seed % 21 * 12;
        let payment = rounded(principal * (1_800_000 + rate * months), months * 1_800_000);
        let mut balance = principal;
        for _ in 0..months {
            if balance <= 0 {
                break;
            }
            let interest = rounded(balance * rate, 1_200_000);
            overflows += u32::from(interest > 999_999_999);
            balance -= balance.min(payment - interest);
            total_interest += interest;
            total_escrow += rounded(payment * 375, 10_000);
        }
        total_left += balance;
    }
    println!("INTEREST {:>23}", money(total_interest));
    println!("ESCROW   {:>23}", money(total_escrow));
    println!("LEFT     {:>23}", money(total_left));
    println!("OVERFLOW {overflows:09}");
}

/// Of positive numbers.
fn rounded(dividend: i64, divisor: i64) -> i64 {
    (dividend + divisor / 2) / divisor
}

fn money(cents: i64) -> String {
    let mut text = format!("{}.{:02}", cents / 100, cents % 100);
    for place in (1..text.len() - 3).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    text
}

fn dates() {
    let (mut year, mut month, mut day, mut weekday): (u32, u32, u32, u32) = black_box((1900, 1, 1, 1));
    let (mut work_days, mut friday_13ths) = (0, 0);
    for _ in 0..5_000_000 {
        weekday = if weekday == 7 { 1 } else { weekday + 1 };
        day += 1;
        if day > month_length(year, month) {
            (year, month, day) = if month == 12 { (year + 1, 1, 1) } else { (year, month + 1, 1) };
        }
        friday_13ths += u32::from(weekday == 5 && day == 13);
        work_days += u32::from(weekday <= 5 && !(month == 12 && matches!(day, 25 | 26)));
        if year > 2299 {
            (year, month, day) = (1900, 1, 1);
        }
    }
    println!("{year:04}{month:02}{day:02} {work_days:08} {friday_13ths:08}");
}

fn month_length(year: u32, month: u32) -> u32 {
    match month {
        2 if year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400)) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
