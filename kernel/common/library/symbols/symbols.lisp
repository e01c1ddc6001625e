;;; Making symbols, and their values. Their properties are in src/primitives/symbols.rs.

(defvar *gensym-counter* 1)
(defvar *%gentemp-counter* 0)

(defun keyword-named (name)
  (symbol-spelt (|concat| ":" (string name))))

(defun numbered-name (prefix number)
  (cond ((not (stringp prefix)) (wrong-type prefix 'string))
        ((and (integerp number) (>= number 0)) (|concat| prefix (decimal-digits number)))
        (t (wrong-type number '(integer 0)))))

(defun gensym (&optional (prefix "G"))
  "A new symbol that is unlike any other."
  (if (integerp prefix)
      (make-symbol (numbered-name "G" prefix))
      (prog1 (make-symbol (numbered-name prefix *gensym-counter*))
        (setq *gensym-counter* (1+ *gensym-counter*)))))

(defun gentemp (&optional (prefix "T") (package *package*))
  "Interns a symbol whose name is the prefix and a number that the package has not used."
  (let ((package (live-package package))
        (name (numbered-name prefix (setq *%gentemp-counter* (1+ *%gentemp-counter*)))))
    (if (accessible-symbol name package)
        (gentemp prefix package)
        (intern-in-package name package))))

(defun copy-symbol (symbol &optional with-contents)
  "A new symbol with the same name, and if you ask, the same value, function and properties."
  (let ((copy (make-symbol (symbol-name symbol))))
    (when with-contents
      (when (boundp symbol) (set copy (symbol-value symbol)))
      (cond ((macro-function symbol) (setf (macro-function copy) (macro-function symbol)))
            ((special-operator-p symbol))
            ((fboundp symbol) (setf (symbol-function copy) (symbol-function symbol))))
      (setf (symbol-plist copy) (copy-list (symbol-plist symbol))))
    copy))

(defun boundp (symbol)
  "Whether a symbol has a value, other than a lexical one."
  (if (symbolp symbol) (or (keywordp symbol) (|boundp| symbol)) (wrong-type symbol 'symbol)))

(defun symbol-value (symbol)
  "The value of a symbol, other than a lexical one."
  ;; Standard Lisp's eval knows nothing of symbol macros.
  (cond ((keywordp symbol) symbol)
        ((symbolp symbol) (|eval| symbol))
        (t (expected "a symbol" symbol))))

(defun (setf symbol-value) (value symbol) (set symbol value))

(defun get (symbol name &optional default)
  "A property of a symbol, or the default."
  (get/3 symbol name default))

(defun (setf get) (value symbol name &optional default) (|put| symbol name value))

(defun (setf symbol-plist) (plist symbol) (set-symbol-plist symbol plist))
