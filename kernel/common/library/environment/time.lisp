;;; Clocks and the calendar.
;;;
;;; A universal time counts seconds from the start of 1900. The board's clock shows whatever
;;; setdate was told, and knows of no time zone or summer time, so its zone is 0.

(defconstant internal-time-units-per-second 1000000)

(defun get-internal-real-time ()
  "The microseconds since switching on."
  (|microseconds|))

(defun get-internal-run-time ()
  "The same as get-internal-real-time."
  (|microseconds|))

(defun sleep (seconds)
  "Waits."
  (unless (and (realp seconds) (>= seconds 0)) (wrong-type seconds '(real 0)))
  (|sleep| (* 1000 seconds)))

(defmacro time (form)
  "Gives the value of a form, and prints how long it took."
  (let ((start (temporary)))
    `(let ((,start (|microseconds|)))
       (multiple-value-prog1 ,form (report-time (- (|microseconds|) ,start))))))

(defun report-time (microseconds)
  (format *trace-output* "~&That took ~,6F seconds.~%" (/ microseconds 1000000)))

(defun get-universal-time ()
  "The seconds since 1900. A board starts in 1980 at each boot, until setdate is called."
  (present-date))

(defun get-decoded-time ()
  "The present time, as decode-universal-time gives it."
  (decode-universal-time (get-universal-time)))

(defun leap-years-before (year)
  (let ((last (1- year)))
    (+ (floor last 4) (- (floor last 100)) (floor last 400))))

;; The days from the start of 1900 to that of a month.
(defun days-before (year month)
  (+ (* 365 (- year 1900))
     (- (leap-years-before (if (> month 2) (1+ year) year)) (leap-years-before 1900))
     (svref #(0 31 59 90 120 151 181 212 243 273 304 334) (1- month))))

(defun zone-seconds (zone)
  (if (and (rationalp zone) (<= -24 zone 24) (integerp (* zone 3600)))
      (* zone 3600)
      (wrong-type zone '(rational -24 24))))

(defun checked-within (number low high)
  (if (and (integerp number) (<= low number high))
      number
      (wrong-type number (list 'integer low high))))

(defun decode-universal-time (time &optional zone)
  "Nine values: the second, minute, hour, day, month and year; the weekday, with 0 for Monday;
   nil for summer time; and the zone, in hours west of Greenwich."
  (unless (and (integerp time) (>= time 0)) (wrong-type time '(integer 0)))
  (multiple-value-bind (days seconds) (floor (- time (zone-seconds (or zone 0))) 86400)
    ;; 400 years have 146,097 days, so the guess is at most two years late.
    (let* ((year (loop for year downfrom (+ 1901 (floor (* days 400) 146097))
                       when (<= (days-before year 1) days) return year))
           (month (loop for month downfrom 12
                        when (<= (days-before year month) days) return month)))
      (values (mod seconds 60) (mod (floor seconds 60) 60) (floor seconds 3600)
              (1+ (- days (days-before year month))) month year
              (mod days 7) nil (or zone 0)))))

(defun encode-universal-time (second minute hour day month year &optional zone)
  "The seconds from 1900 to a moment. A year below 100 means the nearest that ends so."
  (let ((days (+ (days-before (whole-year year) (checked-within month 1 12))
                 (1- (checked-within day 1 31)))))
    (+ (* 86400 days)
       (* 3600 (checked-within hour 0 23))
       (* 60 (checked-within minute 0 59))
       (checked-within second 0 59)
       (zone-seconds (or zone 0)))))

(defun whole-year (year)
  (cond ((not (and (integerp year) (>= year 0))) (wrong-type year '(integer 0)))
        ((>= year 100) year)
        (t (let ((earliest (- (nth-value 5 (get-decoded-time)) 50)))
             (+ earliest (mod (- year earliest) 100))))))
