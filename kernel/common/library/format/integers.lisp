;;; The directives of format for integers: in digits, in words, and in Roman numerals.

(defun format-integer (directive parameters stream cursor)
  (let ((x (next-argument cursor)) (letter (directive-letter directive)))
    (if (and (eq letter #\D) (fixnump x)
             (not (or parameters (directive-colon directive) (directive-at-sign directive))))
        (put-text x stream)
        (write-integer x (cdr (|atsoc| letter '((#\D . 10) (#\B . 2) (#\O . 8) (#\X . 16))))
                       directive parameters stream))))

;; The parameters are the width, the padding, the comma, and the digits between commas.
(defun write-integer (x radix directive parameters stream)
  (let ((text (if (integerp x)
                  (integer-text x radix directive (cddr parameters))
                  (text-in-radix x radix))))
    (when (car parameters)
      (write-repeated (or (cadr parameters) #\Space) (- (car parameters) (length text)) stream))
    (put-text text stream)))

(defun text-in-radix (x radix)
  (let ((*print-base* radix) (*print-radix* nil)) (printed-text x nil)))

(defun sign-text (number always)
  (cond ((or (< number 0) (eql number -0.0)) "-") (always "+") (t "")))

(defun integer-text (integer radix directive grouping)
  (cond ((directive-colon directive)
         (|concat| (sign-text integer (directive-at-sign directive))
                   (call-when-needed #'grouped (integer-digits (abs integer) radix)
                                     (or (first grouping) #\,)
                                     (max 1 (or (second grouping) 3)))))
        ((and (directive-at-sign directive) (>= integer 0))
         (|concat| "+" (integer-digits integer radix)))
        (t (integer-digits integer radix))))

(defun grouped (digits comma interval)
  (do ((end (length digits) (- end interval))
       (groups nil (cons (subseq digits (max 0 (- end interval)) end) groups)))
      ((<= end 0) (|stringjoin| groups (string comma)))))

(defun format-radix (directive parameters stream cursor)
  (let ((x (next-argument cursor)))
    (if (or (car parameters) (not (integerp x)))
        (write-integer x (or (car parameters) 10) directive (cdr parameters) stream)
        (put-text (cond ((directive-at-sign directive)
                         (roman-numeral x (directive-colon directive)))
                        ((directive-colon directive) (ordinal (cardinal x)))
                        (t (cardinal x)))
                  stream))))

;; The old style never subtracts: it has IIII for IV.
(defun roman-numeral (integer is-old)
  (unless (< 0 integer (if is-old 5000 4000))
    (expected (if is-old "an integer from 1 to 4999" "an integer from 1 to 3999") integer))
  (|stringjoin| (loop for value in '(1000 900 500 400 100 90 50 40 10 9 5 4 1)
                      for letters in '("M" "CM" "D" "CD" "C" "XC" "L" "XL" "X" "IX" "V" "IV" "I")
                      unless (and is-old (> (length letters) 1))
                        append (loop while (>= integer value)
                                     collect letters
                                     do (decf integer value)))
                ""))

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
          ((< integer 1000)
           (with-rest (|concat| (cardinal (floor integer 100)) " hundred") " " (mod integer 100)))
          (t (let* ((power (floor (1- (length (integer-digits integer 10))) 3))
                    (unit (expt 1000 power))
                    (name (or (name-of-thousands power)
                              (expected "an integer of at most 66 digits" integer))))
               (with-rest (|concat| (cardinal (floor integer unit)) " " name)
                          " " (mod integer unit)))))))

(defun name-of-thousands (power)
  (nth (1- power)
       '("thousand" "million" "billion" "trillion" "quadrillion" "quintillion" "sextillion"
         "septillion" "octillion" "nonillion" "decillion" "undecillion" "duodecillion"
         "tredecillion" "quattuordecillion" "quindecillion" "sexdecillion" "septendecillion"
         "octodecillion" "novemdecillion" "vigintillion")))

(defun ordinal (words)
  (loop for (ending new) on '("one" "first" "two" "second" "three" "third" "five" "fifth"
                              "eight" "eighth" "nine" "ninth" "twelve" "twelfth" "y" "ieth" "" "th")
          by #'cddr
        for stem = (- (length words) (length ending))
        when (and (>= stem 0) (string= ending (subseq words stem)))
          return (|concat| (subseq words 0 stem) new)))
