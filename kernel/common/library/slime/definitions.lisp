;;; Going to a definition.
;;;
;;; One that came from a file of the other computer's is opened there. Emacs cannot open any other,
;;; so it is sent the text: of the file on the card, of the library's definition, or of the form.

(defun slime-answer-find-definitions-for-emacs (token)
  (let ((symbol (slime-find-symbol token)))
    (and symbol (slime-definitions symbol))))

;; A list of (title location).
(defun slime-definitions (symbol)
  (let ((noted (loop for (key form . file) in (|noted_sources|)
                     when (or (eq (cadr key) symbol) (slime-is-accessor-in form symbol))
                       collect (list (slime-code-text (slime-heading form))
                                     (slime-noted-location form file))))
        (location (slime-function-location symbol)))
    (if (and location (not (generic-named symbol)) (or (null noted) (source-of symbol)))
        (cons (list (slime-code-text symbol) location) noted)
        noted)))

(defun slime-is-accessor-in (form symbol)
  (and (member (car form) '(defclass define-condition))
       (loop for slot in (fourth form)
             thereis (and (consp slot)
                          (loop for (option name) on (cdr slot) by #'cddr
                                thereis (and (eq name symbol)
                                             (member option '(:reader :writer :accessor))))))))

(defun slime-heading (form)
  (subseq form 0 (if (eq (car form) 'defmethod) (1+ (position-if #'listp form :start 2)) 2)))

;; Nil if it names no function.
(defun slime-function-location (symbol)
  (let* ((facts (built-in-facts symbol))
         (is-users (and (not facts) (|getd| symbol)))
         (place (and is-users (definition-place symbol)))
         (source (and is-users (source-behind symbol))))
    (cond ((third facts) (slime-text-location (third facts)))
          (facts (list :error (format nil "~A is written in Rust" (car facts))))
          ((and place (slime-location (car place) (list :line (cdr place)))))
          ((|eqcar| source '|lambda|)
           (slime-text-location
            (slime-printed-by (lambda () (|prettyprint| (list* '|de| symbol (cdr source)))))))
          (source (slime-text-location (slime-code-text source))))))

;; Such a form's line is not known, so Emacs is to look for as much of its start as it can find.
(defun slime-noted-location (form file)
  (let ((start (let ((*print-pretty* nil)) (format nil "(~(~{~A ~}~)" (slime-heading form)))))
    (or (and file (slime-location file '(:position 1) (list :snippet start)))
        (slime-text-location (slime-code-text form)))))

(defun slime-text-location (text) `(:location (:source-form ,text) (:position 1) nil))

;; Nil if the file is nowhere to be found.
(defun slime-location (file position &optional hints)
  (let* ((lent (slime-lender-path file))
         (text (and (not lent) (slime-card-text file)))
         (buffer (cond (lent (list :file lent))
                       (text (list :source-form text))
                       ((slime-is-prefix "/" file) (list :file file)))))
    (and buffer (list :location buffer position hints))))

;; A file that scute run has lent is in a folder whose name starts with run.
(defun slime-lender-path (file)
  (destructuring-bind (folder &optional name &rest others)
      (slime-split (string-left-trim "/" file) #\/)
    (and (slime-is-prefix "run" folder)
         (cadr (member name (slime-get (slime-connection) :lent) :test #'equal)))))

(defun slime-answer-find-definition-for-thing (x)
  (let ((name (typecase x
                (symbol x)
                (function (definition-name x))
                (class (class-name x))
                (t (class-name (class-of x))))))
    (or (and (symbolp name) (cadar (slime-definitions name)))
        '(:error "It has no definition to go to"))))

(defun slime-answer-find-source-location-for-emacs (spec)
  (slime-answer-find-definition-for-thing
   (ecase (car spec)
     (:string (let ((*package* (or (slime-find-package (third spec)) *package*)))
                (car (slime-evaluate (cadr spec) nil))))
     (:inspector (slime-answer-inspector-nth-part (cadr spec)))
     (:sldb (slime-frame-value (cadr spec) (third spec))))))
