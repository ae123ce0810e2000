       IDENTIFICATION DIVISION.
       PROGRAM-ID. SHARING.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT NOWHERE ASSIGN TO "absent.dat" FILE STATUS FS.
       DATA DIVISION.
       FILE SECTION.
       FD  NOWHERE GLOBAL.
       01  NOWHERE-RECORD      PIC X(4).
       WORKING-STORAGE SECTION.
       01  FS                  PIC XX.
       01  LEDGER EXTERNAL.
           05  POSTED          PIC 9(3).
       01  SEEN GLOBAL.
           05  MARK            PIC X OCCURS 3 INDEXED BY MX.
       01  PAIR.
           05  HALF            PIC X(3) OCCURS 2.
       01  WORD                PIC X(6) VALUE "abcdef".
       01  HELD                PIC X(3) VALUE "old".
       01  TARGET              PIC X(8).
       01  NAMES VALUE "COUNTER ONCE    ABSENT  ".
           05  A-NAME          PIC X(8) OCCURS 3.
       01  N                   PIC 9.
       PROCEDURE DIVISION.
       DECLARATIVES.
       TROUBLE SECTION.
           USE GLOBAL AFTER ERROR PROCEDURE ON INPUT.
       TELL.
           DISPLAY "outer procedure saw " FS.
       END DECLARATIVES.
       WORK SECTION.
       BEGIN.
           CALL "STAMP" USING WORD WORD
           MOVE "123456" TO PAIR
           CALL "STAMP" USING HALF (2) HALF (1)
           DISPLAY WORD " " PAIR
           CALL "STAMP" USING WORD (4:) BY CONTENT HELD
           DISPLAY WORD " " HELD
           MOVE 5 TO POSTED
           CALL "POSTER" USING POSTED
           DISPLAY POSTED " " RETURN-CODE
           MOVE ALL "." TO SEEN
           SET MX TO 2
           CALL "INNER"
           DISPLAY SEEN
           PERFORM 2 TIMES
               PERFORM VARYING N FROM 1 BY 1 UNTIL N > 3
                   MOVE A-NAME (N) TO TARGET
                   CALL TARGET ON EXCEPTION DISPLAY "no " TARGET
                   END-CALL
               END-PERFORM
           END-PERFORM
           CANCEL "COUNTER"
           CALL "COUNTER"
           STOP RUN.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. INNER.
       PROCEDURE DIVISION.
       BEGIN.
           MOVE "*" TO MARK (MX)
           OPEN INPUT NOWHERE
           EXIT PROGRAM.
       END PROGRAM INNER.
       END PROGRAM SHARING.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. STAMP.
       DATA DIVISION.
       LINKAGE SECTION.
       01  A                   PIC X(3).
       01  B                   PIC X(3).
       PROCEDURE DIVISION USING A B.
       BEGIN.
           MOVE "X" TO A (1:1)
           DISPLAY A "/" B
           MOVE "Y" TO B (3:1)
           EXIT PROGRAM.
       END PROGRAM STAMP.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. POSTER.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  LEDGER EXTERNAL.
           05  TOTAL           PIC 9(3).
       LINKAGE SECTION.
       01  SAME-TOTAL          PIC 9(3).
       PROCEDURE DIVISION USING SAME-TOTAL.
       BEGIN.
           ADD 1 TO TOTAL
           ADD TOTAL TO SAME-TOTAL
           MOVE 7 TO RETURN-CODE
           PERFORM LEAVE-NOW
           DISPLAY "not reached".
       LEAVE-NOW.
           GOBACK.
       END PROGRAM POSTER.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. COUNTER.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CALLS               PIC 9 VALUE 0.
       PROCEDURE DIVISION.
       BEGIN.
           ADD 1 TO CALLS
           DISPLAY "counter " CALLS.
       END PROGRAM COUNTER.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. ONCE IS INITIAL.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CALLS               PIC 9 VALUE 0.
       PROCEDURE DIVISION.
       BEGIN.
           ADD 1 TO CALLS
           DISPLAY "once " CALLS.
       END PROGRAM ONCE.
