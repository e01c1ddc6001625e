;;; Classifying characters.

(defconstant char-code-limit 1114112
  "The code of every character is below this.")

(defun character (x)
  "The character that a string or a symbol of one letter stands for."
  (cond ((characterp x) x)
        ((and (or (symbolp x) (stringp x)) (eq (length (string x)) 1)) (char (string x) 0))
        (t (expected "one character" x))))

(defun char-int (character)
  "The same as char-code."
  (char-code character))

(defun upper-case-p (character)
  "Whether a character is a capital letter."
  (not (eq character (char-downcase character))))

(defun lower-case-p (character)
  "Whether a character is a small letter."
  (not (eq character (char-upcase character))))

(defun both-case-p (character)
  "Whether a character has another case."
  (or (upper-case-p character) (lower-case-p character)))

(defun alphanumericp (character)
  "Whether a character is a letter or a digit."
  (or (alpha-char-p character) (< (digit-weight character) 10)))

(defun graphic-char-p (character)
  "Whether a character takes up a place when printed."
  (let ((code (char-code character)))
    (and (>= code 32) (or (< code 127) (>= code 160)))))

(defun standard-char-p (character)
  "Whether a character is a newline or one of the graphic characters of ASCII."
  (or (eq character #\Newline) (and (graphic-char-p character) (< (char-code character) 127))))

(defun is-white-space (character)
  (and (characterp character)
       (<= (char-code character) 32)
       (|memq| character '(#\Space #\Newline #\Tab #\Return #\Page))))

;; 36 for a character that is not a digit in any radix.
(defun digit-weight (character)
  (let ((code (char-code character)))
    (cond ((and (>= code 48) (<= code 57)) (- code 48))
          ((and (>= code 65) (<= code 90)) (- code 55))
          ((and (>= code 97) (<= code 122)) (- code 87))
          (t 36))))

(defun check-digit-radix (radix)
  (if (and (fixnump radix) (>= radix 2) (<= radix 36)) radix (wrong-type radix '(integer 2 36))))

(defun digit-char-p (character &optional radix)
  "The value of a digit, or nil if the character is not one."
  (digit-char-p/2 character (or radix 10)))

(defun digit-char-p/1 (character) (digit-char-p/2 character 10))

(defun digit-char-p/2 (character radix)
  (let ((weight (digit-weight character)))
    (and (< weight (check-digit-radix (or radix 10))) weight)))

(defun digit-char (weight &optional (radix 10))
  "The digit that has a value, or nil."
  (unless (and (integerp weight) (>= weight 0)) (wrong-type weight '(integer 0)))
  (and (< weight (check-digit-radix radix)) (char "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ" weight)))
