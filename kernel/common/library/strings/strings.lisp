;;; Strings. Those that make a new one of another take a symbol or a character too.

(defun check-string (x)
  (if (stringp x) x (expected "a string" x)))

(defun simple-string-p (x)
  "Whether x is a string without a fill pointer."
  (and (stringp x) (not (array-fill-pointer x))))

(defun char (string index)
  "A character of a string, counting from 0."
  (row-major-aref (check-string string) index))

(defun (setf char) (character string index) (set-element string index character))

(defun schar (string index)
  "The same as char."
  (char string index))

(defun (setf schar) (character string index) (set-element string index character))

(defun make-string (length &key (initial-element #\Space) element-type)
  "A string of so many characters, which can be changed."
  (make-array length :element-type 'character :initial-element initial-element))

(defun change-case (change string start end)
  (let ((string (string string)))
    (with-part string start end (mapcar change (bounded string start end)))))

(defun string-upcase (string &key (start 0) end)
  "A copy of a string in upper case."
  (change-case #'char-upcase string start end))

(defun string-downcase (string &key (start 0) end)
  "A copy of a string in lower case."
  (change-case #'char-downcase string start end))

(defun string-capitalize (string &key (start 0) end)
  "A copy of a string with just the first letter of each word in upper case."
  (let ((is-in-word nil))
    (change-case (lambda (character)
                   (prog1 (if is-in-word (char-downcase character) (char-upcase character))
                     (setq is-in-word (alphanumericp character))))
                 string start end)))

(defun nstring-upcase (string &rest bounds)
  "Like string-upcase, but changes the string if it can be changed."
  (reusing string (elements (apply #'string-upcase string bounds))))

(defun nstring-downcase (string &rest bounds)
  "Like string-downcase, but changes the string if it can be changed."
  (reusing string (elements (apply #'string-downcase string bounds))))

(defun string-left-trim (characters string)
  "A string without any of the characters at its start."
  (list-string (member-if-not (lambda (other) (find other characters)) (elements (string string)))))

(defun string-right-trim (characters string)
  "A string without any of the characters at its end."
  (reverse (string-left-trim characters (reverse (string string)))))

(defun string-trim (characters string)
  "A string without any of the characters at either end."
  (string-left-trim characters (string-right-trim characters string)))

(defun parse-integer (string &key (start 0) end (radix 10) junk-allowed)
  "The integer that a string spells, and the index where it stopped."
  (let ((end (checked-end (check-string string) start end)))
    (flet ((after (predicate from) (or (position-if-not predicate string :start from :end end) end))
           (weight (character) (digit-char-p character radix)))
      (let* ((sign (after #'is-white-space start))
             (first (if (and (< sign end) (find (char string sign) "+-")) (1+ sign) sign))
             (last (after #'weight first))
             (stop (if junk-allowed last (after #'is-white-space last)))
             (size 0))
        (unless (or junk-allowed (and (< first last) (= stop end)))
          (error 'simple-parse-error :format-control "~S is not an integer"
                                     :format-arguments (list string)))
        (dolist (digit (bounded string first last))
          (setq size (+ (* size radix) (weight digit))))
        (values (and (< first last) (if (eq (char string sign) #\-) (- size) size)) stop)))))
