      * Values the orders of a day, and shows the usual constructs.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. ORDERS.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT ORDER-FILE ASSIGN TO "ORDERS" LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  ORDER-FILE.
       01  ORDER-RECORD.
           05  ORD-KIND        PIC X.
               88  ORD-URGENT  VALUE "U" "X".
           05  ORD-DATE        PIC 9(8).
           05  ORD-DATE-PARTS  REDEFINES ORD-DATE.
               10  ORD-YEAR    PIC 9(4).
               10  ORD-MONTH   PIC 99.
               10  FILLER      PIC 99.
           05  ORD-CUSTOMER    PIC X(16).
           05  ORD-QUANTITY    PIC 9(3).
           05  ORD-PRICE       PIC 9(3)V99.
       WORKING-STORAGE SECTION.
       01  WS-TAX-RATE         PIC V999 VALUE .175.
       01  WS-TITLE.
           05  FILLER          PIC X(18) VALUE "CUSTOMER".
           05  FILLER          PIC X(9)  VALUE "   AMOUNT".
       01  WORK-FIELDS.
           05  WS-AMOUNT       PIC S9(5)V99 COMP-3.
           05  WS-FIRST-NAME   PIC X(8).
           05  WS-LAST-NAME    PIC X(8).
           05  WS-NEVER-USED   PIC X.
           05  WS-SEEN-SW      PIC X VALUE "N".
               88  ANY-URGENT  VALUE "Y".
           05  WS-SIZE         PIC X VALUE "S".
               88  SIZE-SMALL  VALUE "S".
               88  SIZE-MEDIUM VALUE "M".
               88  SIZE-LARGE  VALUE "L".
       01  WS-TOTALS.
           05  WS-MONTH-TOTAL  PIC S9(7)V99 OCCURS 12 INDEXED BY M.
       01  DETAIL-LINE.
           05  DL-NAME         PIC X(18).
           05  DL-AMOUNT       PIC ZZ,ZZ9.99.
       PROCEDURE DIVISION.
       100-START.
           OPEN INPUT ORDER-FILE.
           DISPLAY WS-TITLE.
       200-NEXT-ORDER.
           READ ORDER-FILE AT END GO TO 300-FINISH.
           PERFORM 400-VALUE-ORDER THRU 400-EXIT.
           GO TO 200-NEXT-ORDER.
       300-FINISH.
           CLOSE ORDER-FILE.
           SET M TO 1.
           SEARCH WS-MONTH-TOTAL
               WHEN WS-MONTH-TOTAL (M) > 0
                   DISPLAY "FIRST TOTAL " WS-MONTH-TOTAL (M).
           IF ANY-URGENT DISPLAY "SOME WERE URGENT".
           CALL "AUDIT" USING DETAIL-LINE
               ON EXCEPTION DISPLAY "NO AUDIT".
           STOP RUN.
      ******************************************************
      * A cancelled order is worth nothing.                *
      ******************************************************
       400-VALUE-ORDER.
           IF ORD-KIND = "C" GO TO 400-EXIT.
           COMPUTE WS-AMOUNT ROUNDED =
               ORD-QUANTITY * ORD-PRICE * (1 + WS-TAX-RATE)
               ON SIZE ERROR GO TO 900-ABORT.
           EVALUATE ORD-QUANTITY
               WHEN 0 THRU 9   SET SIZE-SMALL TO TRUE
               WHEN 10 THRU 99 SET SIZE-MEDIUM TO TRUE
               WHEN OTHER      SET SIZE-LARGE TO TRUE
           END-EVALUATE.
           IF SIZE-LARGE SUBTRACT 10 FROM WS-AMOUNT.
           IF ORD-URGENT SET ANY-URGENT TO TRUE.
           ADD WS-AMOUNT TO WS-MONTH-TOTAL (ORD-MONTH).
           PERFORM 500-PRINT-ORDER.
       400-EXIT.
           EXIT.
       500-PRINT-ORDER.
           INSPECT ORD-CUSTOMER REPLACING ALL "_" BY SPACE.
           UNSTRING ORD-CUSTOMER DELIMITED BY ALL SPACE
               INTO WS-FIRST-NAME WS-LAST-NAME.
           INITIALIZE DETAIL-LINE.
           STRING WS-LAST-NAME DELIMITED BY SPACE
               ", " WS-FIRST-NAME (1:1) DELIMITED BY SIZE
               INTO DL-NAME.
           MOVE WS-AMOUNT TO DL-AMOUNT.
           DISPLAY DETAIL-LINE.
       900-ABORT.
           DISPLAY "TOO LARGE: " ORD-CUSTOMER.
           MOVE 8 TO RETURN-CODE.
           STOP RUN.
       990-NEVER-REACHED.
           DISPLAY "NEVER".
