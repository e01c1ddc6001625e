;;; Strings. Most of these take a symbol or a character too.

(defun char (string index)
  "A character of a string, counting from 0."
  (row-major-aref (if (stringp string) string (expected "a string" string)) index))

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
  (let* ((all (bounded string start end))
         (rest (member-if-not #'is-white-space all))
         (sign (if (eq (car rest) #\-) -1 1))
         (value nil))
    (when (member (car rest) '(#\+ #\-)) (pop rest))
    (|while| (and rest (digit-char-p (car rest) radix))
      (setq value (+ (* (or value 0) radix) (digit-char-p (pop rest) radix))))
    (unless junk-allowed
      (setq rest (member-if-not #'is-white-space rest))
      (when (or rest (null value))
        (error 'simple-parse-error :format-control "~S is not an integer"
                                   :format-arguments (list string))))
    (values (and value (* sign value)) (+ start (- (length all) (length rest))))))

;; The index where two strings differ, if `test` holds of their codes there. The end of a string
;; comes before any character.
(defun compare-strings (test code a b &key (start1 0) end1 (start2 0) end2)
  (let* ((a (bounded (string a) start1 end1))
         (b (bounded (string b) start2 end2))
         (same (common-length a b #'eq code)))
    (flet ((code-after (list)
             (if (nthcdr same list) (funcall code (nth same list)) -1)))
      (and (funcall test (code-after a) (code-after b)) (+ start1 same)))))

(defun string= (a b &rest bounds)
  "Whether two strings are the same. It takes :start1, :end1, :start2 and :end2."
  (integerp (apply #'compare-strings #'= #'char-code a b bounds)))

(defun string=/2 (a b) (|equal| (string a) (string b)))

(defun string/= (a b &rest bounds)
  "The index where two strings differ, or nil."
  (apply #'compare-strings #'/= #'char-code a b bounds))

(defun string< (a b &rest bounds)
  "Like string/=, but nil unless the first comes before the second."
  (apply #'compare-strings #'< #'char-code a b bounds))

(defun string> (a b &rest bounds)
  "Like string/=, but nil unless the first comes after the second."
  (apply #'compare-strings #'> #'char-code a b bounds))

(defun string<= (a b &rest bounds)
  "The index where two strings differ or end, unless the first comes after the second."
  (apply #'compare-strings #'<= #'char-code a b bounds))

(defun string>= (a b &rest bounds)
  "The index where two strings differ or end, unless the first comes before the second."
  (apply #'compare-strings #'>= #'char-code a b bounds))

(defun string-equal (a b &rest bounds)
  "Like string=, but ignores case."
  (integerp (apply #'compare-strings #'= #'folded-code a b bounds)))

(defun string-not-equal (a b &rest bounds)
  "Like string/=, but ignores case."
  (apply #'compare-strings #'/= #'folded-code a b bounds))

(defun string-lessp (a b &rest bounds)
  "Like string<, but ignores case."
  (apply #'compare-strings #'< #'folded-code a b bounds))

(defun string-greaterp (a b &rest bounds)
  "Like string>, but ignores case."
  (apply #'compare-strings #'> #'folded-code a b bounds))

(defun string-not-greaterp (a b &rest bounds)
  "Like string<=, but ignores case."
  (apply #'compare-strings #'<= #'folded-code a b bounds))

(defun string-not-lessp (a b &rest bounds)
  "Like string>=, but ignores case."
  (apply #'compare-strings #'>= #'folded-code a b bounds))
