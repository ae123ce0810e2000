       IDENTIFICATION DIVISION.
       PROGRAM-ID. LINKED.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  HEAD                USAGE POINTER VALUE NULL.
       01  SPOT                USAGE POINTER.
       01  NODE BASED.
           05  AMOUNT          PIC 99 VALUE 7.
           05  FOLLOWING       USAGE POINTER.
       01  NODE-LENGTH         CONSTANT AS LENGTH OF NODE.
       01  LETTERS.
           05  LETTER          PIC XX OCCURS 3.
       01  N                   PIC 99.
       01  ANSWER              PIC 9(6).
       LINKAGE SECTION.
       01  WINDOW-ON           PIC X(3).
       PROCEDURE DIVISION.
           PERFORM VARYING N FROM 1 BY 1 UNTIL N > 3
               ALLOCATE NODE INITIALIZED RETURNING SPOT
               ADD N TO AMOUNT
               SET FOLLOWING TO HEAD
               SET HEAD TO SPOT
           END-PERFORM
           PERFORM UNTIL HEAD = NULL
               SET ADDRESS OF NODE TO HEAD
               DISPLAY AMOUNT " of " NODE-LENGTH
               SET HEAD TO FOLLOWING
               FREE NODE
           END-PERFORM
           IF ADDRESS OF NODE = NULL DISPLAY "all freed" END-IF
           MOVE "abcdef" TO LETTERS
           SET SPOT TO ADDRESS OF LETTER (2)
           SET SPOT UP BY 1
           SET ADDRESS OF WINDOW-ON TO SPOT
           MOVE "XY" TO WINDOW-ON (1:2)
           DISPLAY LETTERS " " WINDOW-ON
           CALL "FACTORIAL" USING N ANSWER
           DISPLAY ANSWER
           MOVE 3 TO RETURN-CODE
           CALL STATIC "TWICE" USING BY VALUE 21 BY REFERENCE OMITTED
               RETURNING N
           DISPLAY N " " RETURN-CODE
           CALL "TWICE" USING BY VALUE 4 BY REFERENCE LETTERS
           STOP RUN.
       END PROGRAM LINKED.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. FACTORIAL RECURSIVE.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CALLS               PIC 9 VALUE 0.
       LOCAL-STORAGE SECTION.
       01  SMALLER             PIC 99.
       01  MINE                PIC 9.
       LINKAGE SECTION.
       01  N                   PIC 99.
       01  ANSWER              PIC 9(6).
       PROCEDURE DIVISION USING N ANSWER.
           ADD 1 TO CALLS
           MOVE CALLS TO MINE
           MOVE 1 TO ANSWER
           IF N > 1
               SUBTRACT 1 FROM N GIVING SMALLER
               CALL "FACTORIAL" USING SMALLER ANSWER
               COMPUTE ANSWER = ANSWER * (SMALLER + 1)
           END-IF
           DISPLAY "call " MINE " of " CALLS
           GOBACK.
       END PROGRAM FACTORIAL.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. TWICE.
       DATA DIVISION.
       LOCAL-STORAGE SECTION.
       01  FRESH               PIC 9 VALUE 1.
       LINKAGE SECTION.
       01  HALF                BINARY-LONG.
       01  REMARK              PIC X(4).
       PROCEDURE DIVISION USING BY VALUE HALF
           BY REFERENCE OPTIONAL REMARK.
           ADD 1 TO FRESH
           IF REMARK OMITTED DISPLAY "no remark " FRESH
           ELSE DISPLAY REMARK " " FRESH END-IF
           COMPUTE RETURN-CODE = HALF * 2
           GOBACK.
       END PROGRAM TWICE.
