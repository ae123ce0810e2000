      * Binary counters and subscripts: a sieve and a histogram.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. COUNTERS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  SIEVE.
           05  MARK OCCURS 200000 PIC X.
       01  HISTOGRAM.
           05  GAP-COUNT OCCURS 100 PIC S9(9) COMP.
       01  I                   PIC S9(9) COMP.
       01  J                   PIC S9(9) COMP.
       01  LAST-PRIME          PIC S9(9) COMP-5.
       01  GAP                 PIC S9(4) COMP.
       01  QUOTIENT            PIC S9(9) COMP.
       01  LEFT-OVER           PIC S9(4) COMP.
       01  PRIMES              PIC 9(9) COMP VALUE 0.
       01  STRIKES             PIC 9(9) COMP-5 VALUE 0.
       01  CHECKSUM            PIC 9(18) COMP VALUE 0.
       01  SHOWN               PIC Z(17)9.
       PROCEDURE DIVISION.
       MAIN-LINE.
           INITIALIZE HISTOGRAM
           PERFORM SIFT 25 TIMES
           PERFORM VARYING GAP FROM 1 BY 1 UNTIL GAP > 100
               COMPUTE CHECKSUM = CHECKSUM + GAP * GAP * GAP-COUNT (GAP)
           END-PERFORM
           MOVE STRIKES TO SHOWN
           DISPLAY PRIMES " " CHECKSUM " " SHOWN
           STOP RUN.
       SIFT.
           MOVE ALL "P" TO SIEVE
           MOVE 1 TO LAST-PRIME
           PERFORM VARYING I FROM 2 BY 1 UNTIL I > 200000
               IF MARK (I) = "P"
                   PERFORM COUNT-PRIME
                   COMPUTE J = I * 2
                   PERFORM UNTIL J > 200000
                       MOVE "C" TO MARK (J)
                       ADD 1 TO STRIKES
                       ADD I TO J
                   END-PERFORM
               END-IF
           END-PERFORM.
       COUNT-PRIME.
           ADD 1 TO PRIMES
           SUBTRACT LAST-PRIME FROM I GIVING GAP
           ADD 1 TO GAP-COUNT (GAP)
           MOVE I TO LAST-PRIME
           DIVIDE I BY 30 GIVING QUOTIENT REMAINDER LEFT-OVER
           ADD QUOTIENT LEFT-OVER TO CHECKSUM.
