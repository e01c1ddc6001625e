;;; The small utilities of UIOP that .asd files and libraries use most.

(defun uiop:ensure-list (x)
  "A list as it is, or a list of anything else."
  (if (listp x) x (list x)))

(defun uiop:emptyp (x)
  "Whether x is nil or an empty vector."
  (or (null x) (and (vectorp x) (= (length x) 0))))

(defun uiop:featurep (expression)
  "Whether #+ would accept a feature expression whose operators are :and, :or and :not."
  (if (atom expression)
      (and (member expression *features*) t)
      (ecase (keyword-named (car expression))
        (:not (not (uiop:featurep (second expression))))
        (:and (every #'uiop:featurep (cdr expression)))
        (:or (some #'uiop:featurep (cdr expression))))))

(defun uiop:parse-version (version &optional on-error)
  "The list of the numbers in a version such as 1.2.3, or nil if it is not one."
  (let ((numbers (and (stringp version)
                      (mapcar (lambda (part) (parse-integer part :junk-allowed t))
                              (|stringsplit| version ".")))))
    (and (notany #'null numbers) numbers)))

(defun uiop:version< (a b)
  "Whether one version is older than another."
  (let* ((a (uiop:parse-version a))
         (b (uiop:parse-version b))
         (index (mismatch a b)))
    (and index (< (or (nth index a) -1) (or (nth index b) -1)))))

(defun uiop:version<= (a b)
  "Whether one version is no newer than another."
  (not (uiop:version< b a)))

(defun uiop:strcat (&rest strings)
  "Joins strings and characters."
  (format nil "~{~@[~A~]~}" strings))

(defun uiop:first-char (string)
  "The first character of a string, or nil."
  (and (stringp string) (plusp (length string)) (char string 0)))

(defun uiop:last-char (string)
  "The last character of a string, or nil."
  (and (stringp string) (plusp (length string)) (char string (1- (length string)))))

(defun uiop:string-prefix-p (prefix string)
  "Whether a string starts with another."
  (let ((end (length (string prefix))))
    (and (<= end (length (string string))) (string= prefix string :end2 end))))

(defun uiop:string-suffix-p (string suffix)
  "Whether a string ends with another."
  (let ((start (- (length (string string)) (length (string suffix)))))
    (and (>= start 0) (string= string suffix :start1 start))))

(defun uiop:split-string (string &key max (separator '(#\Space #\Tab)))
  "The parts of a string between any of the separators. With :max, the first holds what is left."
  (let ((parts nil) (end (length string)))
    (loop for count from 1
          for split = (and (not (eql count max))
                           (position-if (lambda (character) (find character separator)) string
                                        :end end :from-end t))
          while split
          do (push (subseq string (1+ split) end) parts)
             (setq end split))
    (and (plusp (length string)) (cons (subseq string 0 end) parts))))

(defmacro uiop:if-let (bindings then &optional else)
  "Binds one (name form) or a list of them, and chooses by whether all are true."
  (let ((bindings (if (and bindings (symbolp (car bindings))) (list bindings) bindings)))
    `(let ,bindings (if (and ,@(mapcar #'car bindings)) ,then ,else))))

(defmacro uiop:nest (&rest forms)
  "Puts each form at the end of the one before."
  (reduce (lambda (outer inner) (append outer (list inner))) forms :from-end t))

(defmacro uiop:while-collecting (collectors &body body)
  "Runs the body with a function for each name, and gives a list of what each was called with."
  (let ((lists (mapcar (lambda (name) (temporary)) collectors)))
    `(let ,lists
       (flet ,(mapcar (lambda (name list) `(,name (item) (push item ,list) (values)))
                      collectors lists)
         ,@body)
       (values ,@(mapcar (lambda (list) `(reverse ,list)) lists)))))

(defun uiop:os-unix-p ()
  "Nil, since Scute is its own operating system."
  nil)

(defun uiop:os-windows-p ()
  "Nil, since Scute is its own operating system."
  nil)

(defun uiop:command-line-arguments ()
  "Nil, since a board has no command line."
  nil)

(defun uiop:run-program (command &rest options)
  "An error, since a board has no other programs."
  (error "cannot run ~S: there are no programs but Lisp" command))

(defun uiop:getenv (name)
  "Nil, since a board has no environment variables."
  nil)

(defun uiop:quit (&optional (status 0) finish-output)
  "Stops the machine."
  (funcall '|stop| status))
