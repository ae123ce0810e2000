//! Records, tables and views.

use cobrt::cp037::*;

use crate::{check_fault, shown};

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
struct Order {
    code: Text<2>,
    counts: Table<Zoned<1>, 3>,
}
record!(Order, 5);

#[test]
fn a_record_is_the_text_of_its_fields() {
    let mut order = Order::filled("AB123");
    assert!(order.code == "AB" && order.counts[3] == 3);
    order.counts[dec!(2.9)] += 5;
    assert_eq!(shown(order), "AB173");
    assert_eq!(Text::<6>::new(&order), order);
    assert!(order > Order::default());
    *order.view_at_mut::<Zoned<2>>(3) -= 4;
    assert_eq!(format!("{order:?}"), "\"AB169\"");
}

#[test]
fn an_access_outside_a_table_or_record_is_a_fault_at_the_caller() {
    let mut order = Order::default();
    let faults = [
        check_fault("subscript 0 is outside 1 to 3", || order.counts[0]),
        check_fault("subscript 4 is outside 1 to 3", || order.counts[Packed::<1>::new(4)].set(1)),
        check_fault("division by zero", || order.counts[dec!(1) / 0]),
        check_fault("division by zero", || order.counts[1] > dec!(1) / 0),
        check_fault("bytes 5 to 6 are outside 1 to 5", || *order.view_at::<Text<2>>(4)),
        check_fault("bytes 0 to 1 are outside 1 to 5", || *order.view_at::<Text<2>>(-1)),
    ];
    assert_eq!(faults.map(|fault| fault.location.file()), [file!(); 6]);
}
