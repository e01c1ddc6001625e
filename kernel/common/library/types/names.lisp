;;; The standard's names for types, other than those of conditions and of CLOS.

;; The function that tests for a type, or nil. Each gives t or nil, and no other value.
(defun type-predicate (name)
  (case name
    ((t) `is-anything)
    (list `listp)
    (symbol `symbolp)
    (cons `consp)
    (null `null)
    (fixnum `fixnump)
    ((integer signed-byte) `integerp)
    (number `numberp)
    (string `stringp)
    ((character base-char) `characterp)
    ((float short-float single-float double-float long-float) `floatp)
    ((function compiled-function) `functionp)
    (vector `vectorp)
    (simple-vector `simple-vector-p)
    (array `arrayp)
    (sequence `is-sequence)
    (atom `atom)
    (keyword `keywordp)
    (boolean `is-boolean)
    (real `realp)
    (rational `rationalp)
    (ratio `is-ratio)
    (bignum `|bignump|)
    (bit `is-bit)
    (unsigned-byte `is-unsigned-byte)
    (complex `is-complex)
    (standard-char `is-standard-character)
    (simple-string `simple-string-p)
    (base-string `is-base-string)
    (simple-base-string `|stringp|)
    (simple-array `simple-array-p)
    (bit-vector `bit-vector-p)
    (simple-bit-vector `simple-bit-vector-p)
    (hash-table `hash-table-p)
    (stream `streamp)
    ((nil extended-char) `is-nothing)))

(defun is-anything (x) t)

(defun is-nothing (x) nil)

(defun is-sequence (x) (or (listp x) (vectorp x)))

(defun is-boolean (x) (or (null x) (eq x t)))

(defun is-ratio (x) (and (rationalp x) (not (integerp x))))

(defun is-bit (x) (or (eq x 0) (eq x 1)))

(defun is-unsigned-byte (x) (and (integerp x) (>= x 0)))

(defun is-complex (x) (and (numberp x) (not (realp x))))

;; A vector whose element type is nil is a string too.
(defun is-base-string (x) (and (stringp x) (eq (array-element-type x) 'character)))

(defun is-standard-character (x)
  (and (characterp x) (or (eq x #\Newline) (and (>= (char-code x) 32) (< (char-code x) 127)))))

(defun is-stream-type (name)
  (|memq| name '(file-stream string-stream broadcast-stream concatenated-stream echo-stream
                 synonym-stream two-way-stream)))

;; The types of the objects that the library makes as instances.
(defun is-instance-type (name)
  (|memq| name '(package readtable pathname logical-pathname restart random-state
                 scute:pprint-dispatch-table)))

;; For a type that has no structure to look into, it and those that it is within. Otherwise nil.
(defun opaque-lineage (name)
  (cond ((is-stream-type name) (list name 'stream))
        ((eq name 'keyword) '(keyword symbol))
        ((eq name 'logical-pathname) '(logical-pathname pathname))
        ((or (is-instance-type name) (|memq| name '(symbol character hash-table function stream)))
         (list name))))

;; What a name is short for, or nil.
(defun type-meaning (name)
  (case name
    (null '(member nil))
    (boolean '(member nil t))
    (atom '(not cons))
    (list '(or null cons))
    (sequence '(or list vector))
    (number '(or real complex))
    (ratio '(and rational (not integer)))
    (fixnum (list 'integer most-negative-fixnum most-positive-fixnum))
    (bignum '(and integer (not fixnum)))
    (bit '(integer 0 1))
    (signed-byte '(integer))
    (base-char 'character)
    (compiled-function 'function)
    (extended-char '(or))
    (standard-char (let ((characters (list #\Newline)))
                     (dotimes (index 95 (cons 'member characters))
                       (setq characters (cons (code-char (+ 32 index)) characters)))))
    ((cons integer rational real float short-float single-float double-float long-float complex
      unsigned-byte array simple-array vector simple-vector string base-string simple-string
      simple-base-string bit-vector simple-bit-vector)
     (list name))))
