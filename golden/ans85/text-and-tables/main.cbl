      * Statements that read what they also change.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. SELF.
       ENVIRONMENT DIVISION.
       CONFIGURATION SECTION.
       OBJECT-COMPUTER. ANY-MACHINE
           PROGRAM COLLATING SEQUENCE BACKWARD.
       SPECIAL-NAMES.
           ALPHABET BACKWARD IS "Z" THRU "A"
           CLASS VOWELS IS "AEIOU".
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CHAIN-TABLE.
           05  USED            PIC 9 VALUE 4.
           05  LINK            PIC 9 OCCURS 1 TO 5 DEPENDING ON USED.
       01  PARSED.
           05  RAW             PIC X(16) VALUE "ONE,,TWO  3;-45".
           05  AT-POS          PIC 99 VALUE 1.
           05  PIECE           PIC X(4) OCCURS 3.
           05  ENDED-BY        PIC X.
           05  LONG            PIC 9.
           05  NUMBER-IN       PIC 99.
       66  FRONT RENAMES RAW THRU AT-POS.
       01  SIGNED-DIGITS       PIC S9(4) VALUE -1011.
       01  FIRST-GROUP.
           05  MATCH           PIC 99 VALUE 12.
           05  LOOP            PIC X(3) JUSTIFIED VALUE "AB".
       01  SECOND-GROUP.
           05  LOOP            PIC XBXBX.
           05  FILLER          PIC X VALUE "#".
           05  MATCH           PIC Z9.9.
       01  PRICES VALUE "A10C20E30G40".
           05  PRICE-ROW OCCURS 4 ASCENDING KEY LETTER INDEXED BY PX.
               10  LETTER      PIC X.
                   88  EARLY   VALUE "C" THRU "A".
               10  PRICE       PIC 99.
       01  HUGE                PIC 9(18) VALUE 999999999999999999.
       01  RESULT              PIC S9(16)V99.
       PROCEDURE DIVISION.
       BEGIN.
           MOVE "42341" TO CHAIN-TABLE
           MOVE LINK (LINK (1)) TO LINK (1) LINK (LINK (4))
           ADD LINK (2) TO LINK (2) LINK (3)
           DISPLAY CHAIN-TABLE " " FUNCTION LENGTH (CHAIN-TABLE)
           UNSTRING RAW DELIMITED BY ALL "," OR ALL " " OR ";"
               INTO PIECE (1) PIECE (2) DELIMITER ENDED-BY COUNT LONG
               NUMBER-IN WITH POINTER AT-POS
               ON OVERFLOW DISPLAY "more" END-UNSTRING
           DISPLAY PARSED
           STRING PIECE (2) DELIMITED " " PIECE (1) DELIMITED SIZE
               INTO RAW POINTER AT-POS
               ON OVERFLOW DISPLAY "full" END-STRING
           INSPECT RAW TALLYING LONG FOR ALL "," NUMBER-IN FOR
               CHARACTERS AFTER ";" REPLACING ALL "O" BY ENDED-BY
           INSPECT SIGNED-DIGITS REPLACING ALL "1" BY "7"
           DISPLAY FRONT LONG NUMBER-IN SIGNED-DIGITS
           MOVE CORRESPONDING FIRST-GROUP TO SECOND-GROUP
           DISPLAY SECOND-GROUP
           INITIALIZE SECOND-GROUP
           DISPLAY SECOND-GROUP
           PERFORM VARYING PX FROM 1 BY 1 UNTIL PX > 4
               EVALUATE TRUE ALSO PRICE (PX)
                   WHEN EARLY (PX) ALSO NOT 20 DISPLAY "early"
                   WHEN LETTER (PX) VOWELS ALSO ANY DISPLAY "vowel"
                   WHEN LETTER (PX) < "D" ALSO 35 THRU 45
                       DISPLAY "late"
                   WHEN OTHER DISPLAY "other"
               END-EVALUATE
           END-PERFORM
           COMPUTE RESULT ROUNDED = HUGE * HUGE * 3 / HUGE / 7000
           DISPLAY RESULT
           COMPUTE RESULT = 1 / 3 + 2 / 3 + 2 ** -2
           DISPLAY RESULT
           COMPUTE RESULT = 1234567890123.45 * 1.035 ** 2.5
           DISPLAY RESULT
           DIVIDE 0 INTO 7 GIVING LONG REMAINDER NUMBER-IN
           DISPLAY LONG NUMBER-IN
           STOP RUN.
