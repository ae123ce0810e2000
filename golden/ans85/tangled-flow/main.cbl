       IDENTIFICATION DIVISION.
       PROGRAM-ID. TANGLE.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  N                   PIC 99 VALUE 0.
       01  DEPTH               PIC 9 VALUE 0.
       01  ROUND               PIC 9 VALUE 0.
       PROCEDURE DIVISION.
       TWO-ENTRIES SECTION.
       CHOOSE.
           IF N = 0 GO TO PONG.
       PING.
           DISPLAY "ping " N.
           ADD 1 TO N.
           IF N > 3 GO TO ALTERING.
       PONG.
           DISPLAY "pong " N.
           ADD 1 TO N.
           GO TO PING.
       ALTERING SECTION.
       FIRST-TIME.
           GO TO SET-UP.
       SET-UP.
           DISPLAY "set up".
           ALTER FIRST-TIME TO PROCEED TO AGAIN.
           GO TO FIRST-TIME.
       AGAIN.
           IF N > 1 IF N > 2 NEXT SENTENCE ELSE DISPLAY "two"
               ELSE DISPLAY "low".
           PERFORM ALPHA THRU GAMMA.
           PERFORM ALPHA THRU BETA.
           PERFORM BETA THRU GAMMA.
           PERFORM DESCEND.
           PERFORM FORGETFUL.
           PERFORM FORGETFUL.
           GO TO ROUNDS.
       ALPHA.
           DISPLAY "alpha".
       BETA.
           DISPLAY "beta".
       GAMMA.
           DISPLAY "gamma".
       DESCEND.
           ADD 1 TO DEPTH.
           IF DEPTH < 3 PERFORM DESCEND.
           DISPLAY "depth " DEPTH.
       ROUNDS SECTION.
       NEXT-ROUND.
           ADD 1 TO ROUND.
           PERFORM CHECK-ROUND THRU CHECK-EXIT.
           DISPLAY "finished in round " ROUND.
           STOP RUN.
       CHECK-ROUND.
           GO TO NEXT-ROUND NEXT-ROUND CHECK-EXIT DEPENDING ON ROUND.
           DISPLAY "not reached".
       CHECK-EXIT.
           EXIT.
       FORGETFUL SECTION 60.
       GATE.
           GO TO FRESH.
       FRESH.
           DISPLAY "fresh".
           ALTER GATE TO PROCEED TO STALE.
           GO TO GATE.
       STALE.
           DISPLAY "stale".
