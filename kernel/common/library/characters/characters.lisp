;;; Classifying and comparing characters.

(defun character (x)
  "The character that a string or a symbol of one letter stands for."
  (let ((letters (elements (string x))))
    (if (= (length letters) 1) (car letters) (expected "one character" x))))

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
  (or (alpha-char-p character) (integerp (digit-char-p character))))

(defun graphic-char-p (character)
  "Whether a character takes up a place when printed."
  (or (eq character #\Space) (null (char-name character))))

(defun is-white-space (character)
  (member character '(#\Space #\Newline #\Tab #\Return #\Page)))

(defun digit-char-p (character &optional radix)
  "The value of a digit, or nil if the character is not one."
  (let* ((code (char-code (char-upcase character)))
         (value (cond ((<= (char-code #\0) code (char-code #\9)) (- code (char-code #\0)))
                      ((<= (char-code #\A) code (char-code #\Z)) (+ 10 (- code (char-code #\A)))))))
    (and value (< value (or radix 10)) value)))

(defun digit-char (value &optional (radix 10))
  "The digit that has a value, or nil."
  (and (< value radix) (char "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ" value)))

(defun char-int (character)
  "The same as char-code."
  (char-code character))

(defun folded-code (character) (char-code (char-upcase character)))

(defun char= (character &rest more)
  "Whether the characters are all the same."
  (apply #'= (mapcar #'char-code (cons character more))))

(defun char=/2 (a b) (= (char-code a) (char-code b)))

(defun char/= (character &rest more)
  "Whether the characters are all different."
  (apply #'/= (mapcar #'char-code (cons character more))))

(defun char< (character &rest more)
  "Whether the characters are in rising order."
  (apply #'< (mapcar #'char-code (cons character more))))

(defun char</2 (a b) (< (char-code a) (char-code b)))

(defun char> (character &rest more)
  "Whether the characters are in falling order."
  (apply #'> (mapcar #'char-code (cons character more))))

(defun char<= (character &rest more)
  "Whether the characters never fall."
  (apply #'<= (mapcar #'char-code (cons character more))))

(defun char>= (character &rest more)
  "Whether the characters never rise."
  (apply #'>= (mapcar #'char-code (cons character more))))

(defun char-equal (character &rest more)
  "Like char=, but ignores case."
  (apply #'= (mapcar #'folded-code (cons character more))))

(defun char-not-equal (character &rest more)
  "Like char/=, but ignores case."
  (apply #'/= (mapcar #'folded-code (cons character more))))

(defun char-lessp (character &rest more)
  "Like char<, but ignores case."
  (apply #'< (mapcar #'folded-code (cons character more))))

(defun char-greaterp (character &rest more)
  "Like char>, but ignores case."
  (apply #'> (mapcar #'folded-code (cons character more))))

(defun char-not-greaterp (character &rest more)
  "Like char<=, but ignores case."
  (apply #'<= (mapcar #'folded-code (cons character more))))

(defun char-not-lessp (character &rest more)
  "Like char>=, but ignores case."
  (apply #'>= (mapcar #'folded-code (cons character more))))
