;;; The directives of format for floats: ~F, ~E, ~G and ~$.
;;;
;;; Given a number of places, they round the number's exact value. Otherwise they use the fewest
;;; digits that read back as the same float. Digits come with a `point`, which says how many of
;;; them are before the decimal point: "125" is 1.25 with a point of 1, and 0.0125 with one of -1.

(defun format-float (directive parameters stream cursor)
  (let ((x (next-argument cursor))
        (letter (directive-letter directive))
        (has-sign (directive-at-sign directive)))
    (write-string
     (cond ((not (and (realp x) (is-finite-number x)))
            (left-padded (text-in-radix x 10) (nth (if (eq letter #\$) 2 0) parameters) nil))
           ((eq letter #\F) (apply #'fixed-text x has-sign parameters))
           ((eq letter #\E) (apply #'exponent-text x has-sign parameters))
           ((eq letter #\G) (apply #'general-text x has-sign parameters))
           (t (apply #'money-text x has-sign (directive-colon directive) parameters)))
     stream)))

;; Each of these three gives (digits . point) for a number that is not negative.
(defun shortest-digits (size)
  (if (and (rationalp size) (> size most-positive-double-float))
      (digits-to-places size 0)
      (float-digits-and-point (float size))))

(defun digits-to-places (size places)
  (let ((digits (integer-digits (floor (+ (* (rational size) (expt 10 places)) 1/2)) 10)))
    (cons digits (- (length digits) places))))

(defun significant-digits (size count)
  (let* ((exact (rational size)) (point (cdr (shortest-digits size))))
    ;; The shortest digits of a float just below a power of ten may be those of the power.
    (when (< 0 exact (expt 10 (1- point))) (decf point))
    (let ((digits (integer-digits (round (* exact (expt 10 (- count point)))) 10)))
      (if (> (length digits) count)
          (cons (subseq digits 0 count) (1+ point))
          (cons digits point)))))

;; With nil for the places, there are as many as are needed, and at least one.
(defun pointed-text (digits point places)
  (let* ((all (|concat| (repeated #\0 (- point)) digits (repeated #\0 (- point (length digits)))))
         (whole (string-left-trim "0" (subseq all 0 (max point 0))))
         (fraction (string-right-trim "0" (subseq all (max point 0)))))
    (|concat| (if (eql (length whole) 0) "0" whole)
              "."
              fraction
              (repeated #\0 (- (or places 1) (length fraction))))))

;; The zero before a point goes if there is no room for it.
(defun fitted-number (sign digits exponent width overflow padding)
  (let ((text (|concat| sign digits exponent)))
    (when (and width (> (length text) width) (eql (char digits 0) #\0) (> (length digits) 2))
      (setq text (|concat| sign (subseq digits 1) exponent)))
    (if (and width overflow (> (length text) width))
        (repeated overflow width)
        (left-padded text width padding))))

(defun fixed-text (number has-sign &optional width places scale overflow padding)
  (let* ((size (abs number))
         (scale (or scale 0))
         (sign (sign-text number has-sign))
         (decimal (if places (digits-to-places size (+ places scale)) (shortest-digits size))))
    (when (and width (not places))
      (let ((room (max 0 (- width (length sign) 1 (max 0 (+ (cdr decimal) scale))))))
        (when (< room (- (length (car decimal)) (cdr decimal) scale))
          (setq decimal (digits-to-places size (+ room scale))))))
    (fitted-number sign (pointed-text (car decimal) (+ (cdr decimal) scale) places) ""
                   width overflow padding)))

;; The scale is how many digits come before the point.
(defun exponent-text (number has-sign
                      &optional width places exponent-width scale overflow padding marker)
  (let* ((size (abs number))
         (scale (or scale 1))
         (sign (sign-text number has-sign))
         (fraction (and places
                        (if (> scale 0) (max 0 (- places scale -1)) (max places (- 1 scale)))))
         (decimal (if places (significant-digits size (+ fraction scale)) (shortest-digits size))))
    (flet ((exponent ()
             (let ((power (if (zerop size) 0 (- (cdr decimal) scale))))
               (|concat| (string (or marker #\e))
                         (sign-text power t)
                         (left-padded (integer-digits (abs power) 10) exponent-width #\0)))))
      (when (and width (not places))
        ;; If not even the digits before the point fit, there is nothing to gain by losing any.
        (let ((room (+ (- width (length sign) 1 (length (exponent))) (min scale 0))))
          (when (<= (max 1 scale) room (1- (length (car decimal))))
            (setq decimal (significant-digits size room)))
          (when (and (> scale 0) (= room scale)) (setq fraction 0))))
      (if (and width overflow exponent-width (> (length (exponent)) (+ exponent-width 2)))
          (repeated overflow width)
          (fitted-number sign (pointed-text (car decimal) scale fraction) (exponent)
                         width overflow padding)))))

;; A number of moderate size is fixed, with spaces where its exponent would have been.
(defun general-text (number has-sign
                     &optional width places exponent-width scale overflow padding marker)
  (let* ((decimal (shortest-digits (abs number)))
         (point (if (zerop number) 0 (cdr decimal)))
         (gap (+ (or exponent-width 2) 2))
         (digits (or places (max (length (car decimal)) (min point 7)))))
    (if (<= 0 point digits)
        (|concat| (fixed-text number has-sign (and width (max 0 (- width gap))) (- digits point)
                              nil overflow padding)
                  (repeated #\Space gap))
        (exponent-text number has-sign width digits exponent-width scale overflow padding marker))))

(defun money-text (number has-sign is-sign-first &optional places whole width padding)
  (let* ((places (or places 2))
         (sign (sign-text number has-sign))
         (decimal (digits-to-places (abs number) places))
         (text (pointed-text (car decimal) (cdr decimal) places))
         (digits (left-padded (string-left-trim "0" text) (+ (or whole 1) 1 places) #\0)))
    (if is-sign-first
        (|concat| sign (left-padded digits (and width (- width (length sign))) padding))
        (left-padded (|concat| sign digits) width padding))))
