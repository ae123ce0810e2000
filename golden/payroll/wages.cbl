      * Works out the gross pay for one time card.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. WAGES.
       DATA DIVISION.
       LINKAGE SECTION.
       COPY EMPLOYEE.
       COPY PAYSLIP.
       PROCEDURE DIVISION USING EMPLOYEE PAYSLIP.
      * Overtime is time and a half.
       100-PAY.
           MOVE RATE TO GROSS.
           IF NOT HOURLY GO TO 100-EXIT.
           IF HOURS > 40
               COMPUTE GROSS ROUNDED = RATE * (40 + (HOURS - 40) * 1.5)
           ELSE
               MULTIPLY HOURS BY RATE GIVING GROSS ROUNDED.
       100-EXIT.
           EXIT PROGRAM.
