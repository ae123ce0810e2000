       IDENTIFICATION DIVISION.
       PROGRAM-ID. FEES.
      * An overdrawn account pays one and a half per cent.
       DATA DIVISION.
       LINKAGE SECTION.
       COPY ACCOUNT.
       PROCEDURE DIVISION USING ACCOUNT.
       100-CHARGE.
           IF ACCT-BALANCE < 0
               COMPUTE ACCT-BALANCE ROUNDED = ACCT-BALANCE * 1.015
           END-IF
           GOBACK.
