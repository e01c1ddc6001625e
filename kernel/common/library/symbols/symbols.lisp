;;; Symbols, their values and their properties.

(defun keyword-named (name)
  (symbol-spelt (|concat| ":" (string name))))

(defun gensym (&optional (prefix "G"))
  "A new symbol that is unlike any other."
  (make-symbol (if (integerp prefix)
                   (|bldmsg| "G%d" prefix)
                   (|bldmsg| "%w%d" (string prefix) (1- (incf *gensym-counter*))))))

(defun boundp (symbol)
  "Whether a symbol has a value, other than a lexical one."
  (or (keywordp symbol) (|boundp| symbol)))

(defun symbol-value (symbol)
  "The value of a symbol, other than a lexical one."
  (if (symbolp symbol) (eval-one symbol) (expected "a symbol" symbol)))

(defun (setf symbol-value) (value symbol) (set symbol value))

(defun constantp (form &optional environment)
  "Whether a form is a literal or is quoted."
  (if (symbolp form)
      (or (keywordp form) (eq form t) (null form))
      (or (atom form) (eq (car form) 'quote))))

(defun symbol-plist (symbol)
  "A copy of a symbol's properties, as a list of names and values."
  (mapcan (lambda (entry) (and (consp entry) (list (car entry) (cdr entry)))) (|plist| symbol)))

(defun get (symbol name &optional default)
  "A property of a symbol, or the default."
  (getf (symbol-plist symbol) name default))

(defun (setf get) (value symbol name &optional default) (|put| symbol name value))

(defun remprop (symbol name)
  "Removes a property, and says whether it was there."
  (prog1 (consp (key-tail (symbol-plist symbol) name)) (|remprop| symbol name)))
