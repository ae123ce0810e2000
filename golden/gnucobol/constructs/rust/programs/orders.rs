//! Values the orders of a day, and shows the usual constructs.
//!
//! `ORDERS`, main.cbl:3
//!
//! Left out because nothing uses them:
//! `WS-NEVER-USED`
//!
//! Left out because nothing reaches them:
//! `990-NEVER-REACHED`

use cobrt::ascii::*;

use crate::missing::audit;

/// `WS-TAX-RATE PIC V999`, main.cbl:23
const TAX_RATE: Decimal = dec!(0.175);
/// `WS-TITLE PIC X(27)`, main.cbl:24
const TITLE: Text<27> = Text::constant("CUSTOMER             AMOUNT");

/// The storage of `ORDERS`, which lasts from one call to the next.
pub struct Orders {
    /// `ORDER-FILE`, main.cbl:10
    order_file: LineFile,
    /// `ORDER-RECORD`, main.cbl:11
    order_record: OrderRecord,
    /// `WS-AMOUNT PIC S9(5)V99 COMP-3`, main.cbl:28
    amount: SignedNative<7, 2>,
    /// `WS-FIRST-NAME PIC X(8)`, main.cbl:29
    first_name: Text<8>,
    /// `WS-LAST-NAME PIC X(8)`, main.cbl:30
    last_name: Text<8>,
    /// `WS-SEEN-SW PIC X`, main.cbl:32
    ///
    /// True for `ANY-URGENT`.
    any_urgent: bool,
    /// `WS-SIZE PIC X`, main.cbl:34
    size: Size,
    /// `WS-MONTH-TOTAL PIC S9(7)V99`, main.cbl:39
    month_total: Table<SignedZoned<9, 2>, 12>,
    /// `M index of WS-MONTH-TOTAL`, main.cbl:39
    m: i64,
    /// `DETAIL-LINE`, main.cbl:40
    detail_line: DetailLine,
}

impl Orders {
    /// `CALL "ORDERS"`
    pub fn call(run: &mut RunUnit) -> Result {
        run.enter(|program: &mut Self, run| program.procedure(run))
    }

    /// The paragraphs, in the order in which they run.
    fn procedure(&mut self, run: &mut RunUnit) -> Result {
        self.start(run)?;
        self.next_order(run)?;
        self.finish(run)
    }

    /// `100-START`, main.cbl:44
    fn start(&mut self, run: &mut RunUnit) -> Result {
        self.order_file.open(run, Mode::Input)?;
        display!(run, TITLE);
        Ok(())
    }

    /// `200-NEXT-ORDER`, main.cbl:47
    fn next_order(&mut self, run: &mut RunUnit) -> Result {
        while !self.order_file.read(&mut self.order_record).at_end()? {
            self.value_order(run)?;
        }
        Ok(())
    }

    /// `300-FINISH`, main.cbl:51
    fn finish(&mut self, run: &mut RunUnit) -> Result {
        self.order_file.close()?;
        self.m = 1;
        while self.m <= 12 {
            if self.month_total[self.m] > 0 {
                display!(run, "FIRST TOTAL ", self.month_total[self.m]);
                break;
            }
            self.m += 1;
        }
        if self.any_urgent {
            display!(run, "SOME WERE URGENT");
        }
        if Halt::is_missing(audit::call(run, &mut self.detail_line))? {
            display!(run, "NO AUDIT");
        }
        Err(Halt::StopRun)
    }

    /// A cancelled order is worth nothing.
    ///
    /// `400-VALUE-ORDER`, main.cbl:64
    fn value_order(&mut self, run: &mut RunUnit) -> Result {
        if self.order_record.kind == "C" {
            return Ok(());
        }
        if self.amount.try_set_rounded(self.order_record.quantity * self.order_record.price * (1 + TAX_RATE)).is_err() {
            return self.abort(run);
        }
        match self.order_record.quantity.int() {
            0..=9 => self.size = Size::Small,
            10..=99 => self.size = Size::Medium,
            _ => self.size = Size::Large,
        }
        if self.size == Size::Large {
            self.amount -= 10;
        }
        if self.order_record.is_urgent() {
            self.any_urgent = true;
        }
        self.month_total[self.order_record.date_parts().month] += self.amount;
        self.print_order(run);
        Ok(())
    }

    /// `500-PRINT-ORDER`, main.cbl:80
    fn print_order(&mut self, run: &mut RunUnit) {
        self.order_record.customer.replace([Scan::all("_").by(SPACES)]);
        let mut fields = self.order_record.customer.unstring([Delimiter::all(SPACES)]);
        fields.next_into(&mut self.first_name);
        fields.next_into(&mut self.last_name);
        self.detail_line.initialize();
        self.detail_line.name.string().push_until(&self.last_name, SPACES).push(", ").push(self.first_name.part(1, 1));
        self.detail_line.amount.set(self.amount);
        display!(run, self.detail_line);
    }

    /// `900-ABORT`, main.cbl:90
    fn abort(&mut self, run: &mut RunUnit) -> Result {
        display!(run, "TOO LARGE: ", self.order_record.customer);
        run.return_code.set(8);
        Err(Halt::StopRun)
    }
}

impl Program for Orders {
    const NAME: &'static str = "ORDERS";
    const LISTING: Listing = listing!("orders.rs").naming(&[("month_total", "WS-MONTH-TOTAL")]);

    fn load(_: &mut RunUnit) -> Self {
        Self {
            order_file: LineFile::new("ORDER-FILE", "ORDERS", 33),
            order_record: OrderRecord::zeroed(),
            amount: SignedNative::default(),
            first_name: Text::default(),
            last_name: Text::default(),
            any_urgent: false,
            size: Size::Small,
            month_total: Table::default(),
            m: 1,
            detail_line: DetailLine::default(),
        }
    }
}

/// `ORDER-RECORD`, main.cbl:11
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct OrderRecord {
    /// `ORD-KIND PIC X`, main.cbl:12
    kind: Text<1>,
    /// `ORD-DATE PIC 9(8)`, main.cbl:14
    date: Zoned<8>,
    /// `ORD-CUSTOMER PIC X(16)`, main.cbl:19
    customer: Text<16>,
    /// `ORD-QUANTITY PIC 9(3)`, main.cbl:20
    quantity: Zoned<3>,
    /// `ORD-PRICE PIC 9(3)V99`, main.cbl:21
    price: Zoned<5, 2>,
}
record!(OrderRecord, 33);

impl OrderRecord {
    /// `ORD-URGENT`
    fn is_urgent(&self) -> bool {
        self.kind == "U" || self.kind == "X"
    }

    /// `ORD-DATE-PARTS`, main.cbl:15
    fn date_parts(&self) -> &OrdDateParts {
        self.date.view()
    }
}

/// `ORD-DATE-PARTS`, main.cbl:15
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct OrdDateParts {
    /// `ORD-YEAR PIC 9(4)`, main.cbl:16
    year: Zoned<4>,
    /// `ORD-MONTH PIC 99`, main.cbl:17
    month: Zoned<2>,
    _filler: Zoned<2>,
}
record!(OrdDateParts, 8);

/// `WS-SIZE PIC X`, main.cbl:34
#[derive(Clone, Copy, Default, PartialEq)]
enum Size {
    /// `SIZE-SMALL`
    #[default]
    Small,
    /// `SIZE-MEDIUM`
    Medium,
    /// `SIZE-LARGE`
    Large,
}

/// `DETAIL-LINE`, main.cbl:40
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct DetailLine {
    /// `DL-NAME PIC X(18)`, main.cbl:41
    pub name: Text<18>,
    /// `DL-AMOUNT PIC ZZ,ZZ9.99`, main.cbl:42
    pub amount: Edited<DlAmount>,
}
record!(DetailLine, 27);

impl DetailLine {
    /// `INITIALIZE`: sets text to spaces and numbers to zero, and leaves FILLER alone.
    pub fn initialize(&mut self) {
        self.name.set(SPACES);
        self.amount.set(0);
    }
}

picture!(DlAmount = "ZZ,ZZ9.99");
