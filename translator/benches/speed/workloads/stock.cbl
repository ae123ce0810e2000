      * Relative files: load, random update and delete, scan.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. STOCK.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT BINS ASSIGN TO "bins.rel"
               ORGANIZATION IS RELATIVE ACCESS MODE IS DYNAMIC
               RELATIVE KEY IS BIN-NUMBER
               FILE STATUS IS BIN-STATUS.
       DATA DIVISION.
       FILE SECTION.
       FD  BINS.
       01  BIN.
           05  PART-NUMBER     PIC 9(8).
           05  ON-HAND         PIC S9(7) COMP-3.
           05  UNIT-COST       PIC 9(5)V99.
           05  DESCRIPTION     PIC X(61).
       WORKING-STORAGE SECTION.
       01  BIN-STATUS          PIC XX.
       01  BIN-NUMBER          PIC 9(8) COMP.
       01  N                   PIC 9(8) COMP.
       01  SEED                PIC 9(10) COMP VALUE 5.
       01  EMPTY-BINS          PIC 9(8) VALUE 0.
       01  FULL-BINS           PIC 9(8) VALUE 0.
       01  STOCK-VALUE         PIC 9(16)V99 VALUE 0.
       PROCEDURE DIVISION.
       MAIN-LINE.
           OPEN OUTPUT BINS
           PERFORM FILL-BIN VARYING N FROM 1 BY 1 UNTIL N > 150000
           CLOSE BINS
           OPEN I-O BINS
           PERFORM PICK-PART 400000 TIMES
           CLOSE BINS
           OPEN INPUT BINS
           READ BINS NEXT
           PERFORM UNTIL BIN-STATUS NOT = "00"
               ADD 1 TO FULL-BINS
               COMPUTE STOCK-VALUE = STOCK-VALUE + ON-HAND * UNIT-COST
               READ BINS NEXT
           END-PERFORM
           CLOSE BINS
           DISPLAY FULL-BINS " " EMPTY-BINS " " STOCK-VALUE
           STOP RUN.
       FILL-BIN.
           MOVE N TO BIN-NUMBER PART-NUMBER
           COMPUTE ON-HAND = 5 + FUNCTION MOD (N, 90)
           COMPUTE UNIT-COST = N / 700
           MOVE "HEXAGON BOLT" TO DESCRIPTION
           WRITE BIN INVALID KEY DISPLAY "WRITE " BIN-STATUS.
       PICK-PART.
           COMPUTE SEED = FUNCTION MOD (SEED * 48271, 2147483647)
           COMPUTE BIN-NUMBER = FUNCTION MOD (SEED, 150000) + 1
           READ BINS
               INVALID KEY ADD 1 TO EMPTY-BINS
               NOT INVALID KEY
                   SUBTRACT 4 FROM ON-HAND
                   IF ON-HAND > 0
                       REWRITE BIN
                   ELSE
                       DELETE BINS
                   END-IF
           END-READ.
