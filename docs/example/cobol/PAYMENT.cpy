       01  PAYMENT.
           05  PAY-ACCOUNT         PIC X(6).
           05  PAY-AMOUNT          PIC S9(5)V99.
           05  PAY-MEMO            PIC X(17).
