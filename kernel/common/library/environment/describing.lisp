;;; Finding out about objects and names.

(defun describe (x &optional stream)
  "Prints what x is, and what it holds."
  (let ((stream (output-stream stream)))
    (fresh-line stream)
    (describe-object x stream)
    (fresh-line stream))
  (values))

(defun describe-object (x stream)
  "What describe calls. Add a method to describe objects of your own."
  (funcall (standard-generic describe-object describe-by-default (t t)) x stream))

(defun describe-by-default (x stream)
  (let ((*print-readably* nil)
        (*print-circle* t)
        (*print-length* (or *print-length* 20))
        (*print-level* (or *print-level* 4)))
    (format stream "~&~S is of type ~S.~%" x (type-of x))
    (loop for (label . value) in (facts-about x)
          do (format stream "  ~A: ~:[unbound~;~:*~{~S~}~]~%" label value))))

;; A list of (label value), or of (label) for a slot that is unbound.
(defun facts-about (x)
  (typecase x
    (symbol (symbol-facts x))
    (character `(("Code" ,(char-code x))))
    (array `(("Dimensions" ,(array-dimensions x)) ("Element type" ,(array-element-type x))))
    (hash-table `(("Test" ,(hash-table-test x)) ("Entries" ,(hash-table-count x))))
    (pathname `(("Folders" ,(pathname-directory x)) ("Name" ,(pathname-name x))
                ("Type" ,(pathname-type x))))
    (package `(("Nicknames" ,(package-nicknames x))
               ("Uses" ,(mapcar #'package-name (package-use-list x)))))
    (function (documentation-facts x '(t)))
    ((or structure-object standard-object condition)
     (loop for slot in (mop:class-slots (class-of x))
           for name = (mop:slot-definition-name slot)
           collect (if (slot-boundp x name) (list name (slot-value x name)) (list name))))))

(defun symbol-facts (symbol)
  (append (and (symbol-package symbol) `(("Package" ,(package-name (symbol-package symbol)))))
          (and (boundp symbol)
               `((,(if (constantp symbol) "Constant" "Value") ,(symbol-value symbol))))
          (cond ((special-operator-p symbol) `(("Special operator" ,symbol)))
                ((macro-function symbol) `(("Macro" ,(macro-function symbol))))
                ((fboundp symbol) `(("Function" ,(fdefinition symbol)))))
          (and (symbol-plist symbol) `(("Properties" ,(symbol-plist symbol))))
          (documentation-facts symbol '(function variable type))))

(defun documentation-facts (x kinds)
  (loop for kind in kinds
        when (documentation x kind) collect (list "Documentation" (documentation x kind))))

(defun apropos-list (text &optional package)
  "The symbols whose names have the text in them, in any case, from one package or from all."
  (let ((wanted (string-upcase text))
        (found (make-hash-table :test 'eq)))
    (dolist (package (if package (list package) (list-all-packages)))
      (do-symbols (symbol package)
        (when (|stringsearch| wanted (|stringupcase| (symbol-name symbol)))
          (setf (gethash symbol found) t))))
    (sort (loop for symbol being the hash-keys of found collect symbol) #'string<)))

(defun apropos (text &optional package)
  "Prints the symbols that apropos-list finds. With no package, it adds the built-ins of both
   dialects whose help has the text in it."
  (let ((symbols (apropos-list text package)))
    (dolist (symbol symbols)
      (format t "~&~S~@[ (~{~A~^, ~})~]~%" symbol (roles-of symbol)))
    (unless package
      (format t "~@[~&See also the help for:~{ ~<~%~1,80:;~A~>~}~%~]"
              (remove-if (lambda (name) (member name symbols)) (|apropos| (string text))))))
  (values))

(defun roles-of (symbol)
  (append (and (fboundp symbol) (list (if (macro-function symbol) "macro" "function")))
          (and (boundp symbol) (list "variable"))))
