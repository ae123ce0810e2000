      * Legal forms that are rare, and awkward to say in Rust.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. CORNERS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  LONE-TABLE          PIC X OCCURS 3 VALUE "A".
           88  IS-FIRST        VALUE "A".
       01  STAMP.
           88  UNSTAMPED       VALUE SPACES.
           05  YEAR-PART       PIC X(4).
           05  FILLER REDEFINES YEAR-PART.
               10  CENTURY     PIC 99.
                   88  MODERN  VALUE 20 THRU 99.
       01  SHOWN               PIC ZZ9.
       01  N                   PIC 9(4).
       01  SCALED              PIC 99PP VALUE 1200.
       01  TINY                PIC SVPP9 VALUE -.003.
       01  LETTERS             PIC X(12).
       01  SLOTS.
           05  CHOICE          PIC 9 VALUE 2.
           05  SLOT            PIC XX OCCURS 2 INDEXED BY SX.
       01  KEPT-INDEX          USAGE INDEX.
       PROCEDURE DIVISION.
       BEGIN.
           PERFORM 5000000000 TIMES
               ADD 1 TO N
               IF N = 3 EXIT PERFORM END-IF
           END-PERFORM
           IF IS-FIRST (N) AND UNSTAMPED DISPLAY "fresh" END-IF
           MOVE FUNCTION CURRENT-DATE (1:4) TO N STAMP
           PERFORM UNTIL FUNCTION CURRENT-DATE (1:2) = "20"
               DISPLAY "not reached"
           END-PERFORM
           IF MODERN DISPLAY N END-IF
           STRING FUNCTION LOWER-CASE ("AB") FUNCTION CHAR (68) 12
               QUOTE FUNCTION REVERSE (STAMP) DELIMITED SIZE
               INTO LETTERS
           INSPECT FUNCTION UPPER-CASE (LETTERS)
               TALLYING N FOR ALL "A" ALL "B"
           MOVE 7 TO SHOWN
           MOVE "1" TO SHOWN (2:1)
           MOVE SHOWN TO N
           DISPLAY LETTERS N ALL "-" SPACE ZERO
           COMPUTE N = SCALED * TINY * -10 + 2 ** 3 - (1 - 2) / 4
           MOVE SCALED TO LETTERS
           IF N = "0044" AND 1200 = SCALED DISPLAY LETTERS END-IF
           EVALUATE FUNCTION MOD (N, 4) ALSO FUNCTION MAX ("A", "C")
               WHEN 0 ALSO "B" THRU "D" DISPLAY "both"
           END-EVALUATE
           SET SX TO CHOICE
           SET KEPT-INDEX TO SX
           SET SX DOWN BY 1
           MOVE "ab" TO SLOT (SX) SLOT (SX + 1)
           SET SX TO KEPT-INDEX
           CALL "OUTER" USING CHOICE SLOT (CHOICE)
           CALL "OUTER" USING CHOICE SLOT (SX)
           CANCEL "OUTER"
           CALL "OUTER" USING CHOICE SLOT (CHOICE)
           CALL "IDLE"
           CALL "ANEW"
           CALL "ANEW"
           DISPLAY SLOTS
           STOP RUN.
       END PROGRAM CORNERS.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. OUTER.
       DATA DIVISION.
       LINKAGE SECTION.
       01  INDEX-2             PIC 9.
           88  SECOND-ONE      VALUE 2.
       01  AMOUNT              PIC XX.
       PROCEDURE DIVISION USING INDEX-2 AMOUNT.
           IF SECOND-ONE MOVE AMOUNT (1:1) TO AMOUNT (INDEX-2:) END-IF
           CALL "COUNTER"
           GOBACK.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. COUNTER.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CALLS               PIC 9 VALUE 0.
       PROCEDURE DIVISION.
           ADD 1 TO CALLS
           DISPLAY "inside a cancelled program " CALLS.
       END PROGRAM COUNTER.
       END PROGRAM OUTER.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. IDLE.
       END PROGRAM IDLE.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. ANEW IS INITIAL.
       PROCEDURE DIVISION.
           CALL "COUNTER".
       IDENTIFICATION DIVISION.
       PROGRAM-ID. COUNTER.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CALLS               PIC 9 VALUE 0.
       PROCEDURE DIVISION.
           ADD 1 TO CALLS
           DISPLAY "inside an initial program " CALLS.
       END PROGRAM COUNTER.
       END PROGRAM ANEW.
