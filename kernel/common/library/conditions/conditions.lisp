;;; Conditions, which are laid out like structures.
;;;
;;; A class is (parents report slot...), and a slot is (name initargs . function for its default).

(defun condition-class (name)
  (flet ((class (parents &rest slots)
           (list* parents nil
                  (mapcar (lambda (slot) (list slot (list (keyword-named slot)))) slots))))
    (case name
      (condition (class nil))
      ((serious-condition warning) (class '(condition)))
      (error (class '(serious-condition)))
      (style-warning (class '(warning)))
      (simple-condition (class '(condition) 'format-control 'format-arguments))
      (simple-error (class '(simple-condition error)))
      (simple-warning (class '(simple-condition warning)))
      (type-error (class '(error) 'datum 'expected-type))
      (simple-type-error (class '(simple-condition type-error)))
      (simple-parse-error (class '(simple-condition parse-error)))
      (cell-error (class '(error) 'name))
      ((arithmetic-error control-error file-error parse-error program-error stream-error)
       (class '(error)))
      (division-by-zero (class '(arithmetic-error)))
      ((unbound-variable undefined-function) (class '(cell-error)))
      (end-of-file (class '(stream-error)))
      (reader-error (class '(parse-error stream-error)))
      (t (get name '|condition|)))))

(defun condition-lineage (name)
  (let ((class (or (condition-class name) (expected "a type of condition" name))))
    (remove-duplicates (cons name (mapcan #'condition-lineage (car class))))))

(defmacro define-condition (name parents descriptions &rest options)
  "Defines a type of condition. Slots take :initarg, :initform, :reader and :accessor, and the
   :report option is a string or a function of the condition and a stream."
  (let ((slots (as-slots descriptions)) (report (car (structure-option options :report nil))))
    (noted (list :type name)
           (list* 'define-condition name parents descriptions options)
           `((mapc #'condition-lineage ',parents)
             (|put| ',name '|condition|
                    (list ',(or parents '(condition))
                          ,(if (symbolp report) `',report report)
                          ,@(mapcar #'condition-slot-form slots)))
             ,@(mapcan #'condition-accessors slots)))))

(defun condition-slot-form (slot)
  `(list* ',(car slot)
          ',(loop for (key value) on (cdr slot) by #'cddr when (eq key :initarg) collect value)
          (lambda () ,(getf (cdr slot) :initform))))

(defun condition-accessors (slot)
  (loop for (key name) on (cdr slot) by #'cddr
        when (member key '(:reader :accessor))
          collect `(defun ,name (condition) (slot-value condition ',(car slot)))
        when (eq key :accessor)
          collect `(defun ,(list 'setf name) (new-value condition)
                     (setf (,'slot-value condition ',(car slot)) new-value))))

(defun make-condition (type &rest initargs)
  "A condition of the type, with slots given by keyword."
  (let* ((lineage (condition-lineage type))
         (slots (loop for name in lineage append (cddr (condition-class name)))))
    (apply #'new-instance
           (cons lineage (mapcar #'car slots))
           (loop for (nil keys . default) in slots
                 for given = (some (lambda (key) (key-tail initargs key)) keys)
                 collect (cond (given (car given)) (default (funcall default)))))))

(defun simple-condition-format-control (condition)
  "The format string of a condition that was made from one."
  (slot-value condition 'format-control))

(defun simple-condition-format-arguments (condition)
  "The arguments for the format string of a condition."
  (slot-value condition 'format-arguments))

(defun type-error-datum (condition)
  "What had the wrong type, if that is known."
  (slot-value condition 'datum))

(defun type-error-expected-type (condition)
  "The type that was wanted, if that is known."
  (slot-value condition 'expected-type))

(defun cell-error-name (condition)
  "The name that had no value, or no definition."
  (slot-value condition 'name))

;; The type that a built-in meant by "expected ...". Failing that, one that the datum is not of.
(defun type-for-words (words datum message)
  (let ((type (cdr (|assoc| words '(("a list" . list) ("a number" . number) ("an integer" . integer)
                                    ("a symbol" . symbol) ("a variable" . symbol)
                                    ("a string" . string) ("a character" . character)
                                    ("a vector" . simple-vector) ("an array" . array)
                                    ("a sequence" . sequence) ("a function" . function)
                                    ("a hash table" . hash-table) ("a stream" . stream)
                                    ("a rational number" . rational) ("a small integer" . fixnum)
                                    ("a positive number" . (real (0)))
                                    ("an integer that is not negative" . (integer 0))
                                    ("a small integer that is not negative"
                                     . (and fixnum (integer 0))))))))
    (cond (type)
          ((consp words) (car words))
          ((|equal| words "a pair") (if (and datum (not (search "RPLAC" message))) 'list 'cons))
          ((eql (search "a structure of type " words) 0) (read-from-string (subseq words 20)))
          ((eql (search "an integer from " words) 0)
           (let ((parts (read-from-string (format nil "(~A)" (subseq words 16)))))
             (list 'integer (first parts) (third parts))))
          (t (list 'not (list 'eql datum))))))

(defun condition-text (condition)
  (let ((report (some (lambda (name) (cadr (condition-class name)))
                      (car (instance-kind condition)))))
    (cond ((stringp report) report)
          (report (with-output-to-string (stream) (funcall report condition stream)))
          ((and (member 'format-control (cdr (instance-kind condition)))
                (slot-value condition 'format-control))
           (apply #'format nil (slot-value condition 'format-control)
                  (slot-value condition 'format-arguments)))
          (t (format nil "a condition of type ~S was signalled" (type-of condition))))))

;; A condition of any type that prints as the message.
(defun condition-saying (type message)
  (let ((fields (instance-fields (make-condition type))))
    (apply #'new-instance
           (list* (caar fields) 'format-control 'format-arguments (cdar fields))
           "~A" (list message) (cdr fields))))

(defun as-condition (datum arguments simple-type)
  (cond ((is-a datum 'condition) datum)
        ((stringp datum)
         (make-condition simple-type :format-control datum :format-arguments arguments))
        (t (apply #'make-condition datum arguments))))
