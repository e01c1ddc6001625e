% Maxim's DS3231 clock, which keeps the date on a battery, from its datasheet. Wire SDA to pin 2,
% SCL to pin 3, VCC to 3.3 V and GND to ground. Loading this file sets Scute's date from it.
%
%   (ds3231_set 2027 3 14 15 9)   sets the clock and Scute's date. With no date, it takes Scute's
%   (ds3231_install)              adds a line to init.lsp, so that each boot sets the date
%   (ds3231_read)                 gives the clock's date, as getdate would
%   (ds3231_sync)                 sets Scute's date from it again
%   (ds3231_temperature)          gives degrees Celsius, to the nearest quarter

(de ds3231_registers (first count)
  (i2cread 0x68 (mkbytes count) (list first)))

(de ds3231_register (number)
  (getbyte (ds3231_registers number 1) 0))

% Its numbers have a decimal digit in each half of a byte.
(de ds3231_decode (byte)
  (+ (* 10 (rightshift byte 4)) (logand byte 15)))

(de ds3231_encode (number)
  (+ (* 16 (quotient number 10)) (remainder number 10)))

% Another system may have left it counting to twelve, which bit 6 shows. Bit 5 is then for p.m.
(de ds3231_hour (byte)
  (if (zerop (logand byte 0x40))
      (ds3231_decode byte)
      (+ (remainder (ds3231_decode (logand byte 0x1f)) 12)
         (if (zerop (logand byte 0x20)) 0 12))))

% The top bit of its status says that it has been without power. One read takes the whole date, so
% that none of it can change midway.
(de ds3231_read ()
  (when (>= (ds3231_register 0x0f) 0x80)
    (error "the DS3231 has lost the time. Check its battery, and call ds3231_set"))
  (let ((now (ds3231_registers 0 7)))
    (list (+ 2000 (ds3231_decode (getbyte now 6)))
          (ds3231_decode (logand (getbyte now 5) 0x1f))
          (ds3231_decode (getbyte now 4))
          (ds3231_hour (getbyte now 2))
          (ds3231_decode (getbyte now 1))
          (ds3231_decode (getbyte now 0)))))

(de ds3231_sync ()
  (apply 'setdate (ds3231_read))
  (date))

(de ds3231_set (&rest parts)
  (let ((year (car (or parts (getdate)))))
    (unless (and (fixp year) (<= 2000 year) (<= year 2099))
      (error "a DS3231 needs a year from 2000 to 2099, as in (ds3231_set 2027 3 14 15 9)")))
  (when parts (apply 'setdate parts))
  (apply 'ds3231_write (getdate))
  (date))

(de ds3231_write (year month day hour minute second)
  (i2cwrite 0x68 (cons 0 (mapcar (list second minute hour (ds3231_weekday year month day)
                                       day month (- year 2000))
                                 'ds3231_encode)))
  % Clearing the top bits of these makes it run on its battery, and forget that it had stopped.
  (dolist (number '(0x0e 0x0f))
    (i2cwrite 0x68 (list number (logand (ds3231_register number) 0x7f)))))

% From 1 for Monday. Here a year starts in March, so that a leap day comes at its end.
(de ds3231_weekday (year month day)
  (let ((years (if (< month 3) (- year 1) year))
        (months (mod (- month 3) 12)))
    (add1 (mod (+ years (quotient years 4) (quotient (+ (* 153 months) 2) 5) day) 7))))

(de ds3231_temperature ()
  (let!* ((bytes (ds3231_registers 0x11 2))
          (degrees (+ (getbyte bytes 0) (/ (getbyte bytes 1) 256.0))))
    (if (< degrees 128) degrees (- degrees 256))))

(de ds3231_install ()
  (let ((line "(load ""drivers/ds3231.lsp"")"))
    (unless (ds3231_file_has_line "init.lsp" line)
      (let ((outside (wrs (open "init.lsp" 'append))))
        % The file's last line may have no end.
        (terpri)
        (printc line)
        (close (wrs outside))))
    "init.lsp"))

(de ds3231_file_has_line (name wanted)
  (when (filep name)
    (let!* ((file (open name 'input))
            (outside (rds file)))
      (unwind!-protect
          (do ((line (readline) (readline)))
              ((eq line !$eof!$) nil)
            (when (equal (stringtrim line) wanted) (return t)))
        (close file)
        (rds outside)))))

% A clock that is missing must not stop the rest of init.lsp.
(unless (errorset '(ds3231_sync) nil nil)
  (printf "The date has not been set: %w%n" emsg!*))
