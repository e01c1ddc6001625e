;;; The directives of format for numbers.

(defun number-text (letter colon at-sign parameters number)
  (let ((radix (case letter (#\D 10) (#\B 2) (#\O 8) (#\X 16) (#\R (pop parameters)))))
    (cond ((not (if (member letter '(#\F #\E #\$)) (numberp number) (integerp number)))
           (padded (princ-to-string number) t (and (not (eq letter #\$)) (car parameters))))
          (radix (apply #'integer-text number radix colon at-sign parameters))
          ((eq letter #\F) (apply #'fixed-text number at-sign parameters))
          ((eq letter #\E) (apply #'exponent-text number at-sign parameters))
          ((eq letter #\$) (apply #'money-text number at-sign parameters))
          (at-sign (roman-numeral number))
          (colon (ordinal (cardinal number)))
          (t (cardinal number)))))

(defun sign-text (number always)
  (cond ((minusp number) "-") (always "+") (t "")))

(defun integer-text (integer radix has-commas has-sign &optional width padding comma interval)
  (let ((digits (let ((*print-base* radix)) (princ-to-string (abs integer)))))
    (when has-commas (setq digits (grouped digits (max 1 (or interval 3)) (or comma #\,))))
    (padded (|concat| (sign-text integer has-sign) digits) t width 1 0 padding)))

(defun grouped (digits interval comma)
  (do ((end (length digits) (- end interval))
       (groups nil (cons (subseq digits (max 0 (- end interval)) end) groups)))
      ((<= end 0) (|stringjoin| groups (string comma)))))

;; The digits of a number that is not negative, with at least `whole` of them before the point.
(defun decimal-text (number places whole)
  (let* ((scaled (floor (+ (* (rational number) (expt 10 places)) 1/2)))
         (digits (padded (princ-to-string scaled) t (+ places whole) 1 0 #\0))
         (point (- (length digits) places)))
    (|concat| (subseq digits 0 point) "." (subseq digits point))))

(defun fitted (text width overflow padding)
  (if (and width overflow (> (length text) width))
      (repeated overflow width)
      (padded text t width 1 0 padding)))

(defun fixed-text (number has-sign &optional width places scale overflow padding)
  (let* ((size (* (abs number) (expt 10 (or scale 0))))
         (sign (sign-text number has-sign))
         (shortest (float-digits-text size nil))
         (point (or (position #\. shortest) (length shortest)))
         (needed (max 1 (- (length shortest) point 1)))
         (room (and width (- width (length sign) 1 (if (< size 1) 0 point))))
         (digits (cond (places (decimal-text size places 1))
                       ((and room (< room needed)) (decimal-text size (max room 1) 1))
                       ((find #\. shortest) shortest)
                       (t (|concat| shortest ".0")))))
    (when (and width (> (+ (length sign) (length digits)) width) (eq (char digits 0) #\0))
      (setq digits (subseq digits 1)))
    (fitted (|concat| sign digits) width overflow padding)))

(defun exponent-text (number has-sign &optional width places digits scale overflow padding marker)
  (unless (member scale '(nil 1)) (format-error "the scale factor of ~E is left out"))
  (destructuring-bind (mantissa exponent)
      (|stringsplit| (float-digits-text (abs number) (or places t)) "e")
    (let ((power (parse-integer exponent)))
      (fitted (|concat| (sign-text number has-sign)
                        mantissa
                        (cond ((find #\. mantissa) "") (places ".") (t ".0"))
                        (or marker #\e)
                        (sign-text power t)
                        (padded (princ-to-string (abs power)) t digits 1 0 #\0))
              width overflow padding))))

(defun money-text (number has-sign &optional places whole width padding)
  (padded (|concat| (sign-text number has-sign)
                    (decimal-text (abs number) (or places 2) (or whole 1)))
          t width 1 0 padding))

(defun roman-numeral (integer)
  (unless (< 0 integer 4000) (expected "an integer from 1 to 3999" integer))
  (with-output-to-string (stream)
    (loop for value in '(1000 900 500 400 100 90 50 40 10 9 5 4 1)
          for letters in '(m cm d cd c xc l xl x ix v iv i)
          do (loop while (>= integer value)
                   do (put-text (string letters) stream)
                      (decf integer value)))))

(defun cardinal (integer)
  (flet ((with-rest (words separator rest)
           (if (zerop rest) words (|concat| words separator (cardinal rest)))))
    (cond ((< integer 0) (|concat| "negative " (cardinal (- integer))))
          ((< integer 20)
           (nth integer '("zero" "one" "two" "three" "four" "five" "six" "seven" "eight" "nine"
                          "ten" "eleven" "twelve" "thirteen" "fourteen" "fifteen" "sixteen"
                          "seventeen" "eighteen" "nineteen")))
          ((< integer 100)
           (with-rest (nth (- (floor integer 10) 2)
                           '("twenty" "thirty" "forty" "fifty" "sixty" "seventy" "eighty" "ninety"))
                      "-" (mod integer 10)))
          ((>= integer (expt 10 24)) (expected "an integer of at most 24 digits" integer))
          (t (loop for (power name) on '(21 "sextillion" 18 "quintillion" 15 "quadrillion"
                                         12 "trillion" 9 "billion" 6 "million" 3 "thousand"
                                         2 "hundred")
                     by #'cddr
                   for unit = (expt 10 power)
                   when (>= integer unit)
                     return (with-rest (|concat| (cardinal (floor integer unit)) " " name)
                                       " " (mod integer unit)))))))

(defun ordinal (words)
  (loop for (ending new) on '("one" "first" "two" "second" "three" "third" "five" "fifth"
                              "eight" "eighth" "nine" "ninth" "twelve" "twelfth" "y" "ieth" "" "th")
          by #'cddr
        for stem = (- (length words) (length ending))
        when (and (>= stem 0) (string= ending (subseq words stem)))
          return (|concat| (subseq words 0 stem) new)))
