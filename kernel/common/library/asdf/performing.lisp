;;; What each operation needs and does, where no .asd file has added a method.
;;;
;;; A file is loaded from its source, and nothing is written to the card. Its load-op performs its
;;; compile-op, and that is what reads it, so methods that bind variables round either take effect.

(defun asdf:component-depends-on (operation component)
  "What must be done before an action, as a list of (operation component...)."
  (funcall (standard-generic asdf:component-depends-on usual-dependencies (t t))
           operation component))

(defun usual-dependencies (operation component)
  (flet ((is (class) (is-a operation class)))
    (append (loop for (class . needs) in (slot-value component 'in-order-to)
                  when (or (is (operation-class class))
                           (and (is 'asdf:load-op) (eq (operation-class class) 'asdf:compile-op)))
                    append (remove "FEATURE" needs :key #'car :test #'string=))
            (cond ((is 'asdf:prepare-op)
                   `((asdf:prepare-op ,@(uiop:ensure-list (asdf:component-parent component)))
                     (asdf:load-op ,@(slot-value component 'depends-on))))
                  ((is 'asdf:load-op) `((asdf:prepare-op ,component)))
                  ((some #'is '(asdf:test-op asdf:compile-op asdf:load-source-op))
                   `((asdf:load-op ,component))))
            (and (is 'asdf:selfward-operation)
                 (loop for other in (uiop:ensure-list
                                     (slot-value operation 'asdf:selfward-operation))
                       collect (list other component)))
            (and (is 'asdf:sideway-operation) `((,operation ,@(slot-value component 'depends-on))))
            (and (is 'asdf:downward-operation)
                 `((,operation ,@(asdf:component-children component)))))))

(defun asdf:operation-done-p (operation component)
  "Whether an action that has been performed may be left out next time. Tests may not."
  (funcall (standard-generic asdf:operation-done-p is-usually-done (t t)) operation component))

(defun is-usually-done (operation component) (not (is-a operation 'asdf:test-op)))

(defun asdf:input-files (operation component)
  "The files that an action reads."
  (funcall (standard-generic asdf:input-files usual-inputs (t t)) operation component))

(defun usual-inputs (operation component)
  (let ((component (asdf:find-component component nil)))
    (and (is-a component 'asdf:file-component) (list (asdf:component-pathname component)))))

(defun asdf:output-files (operation component)
  "The files that an action makes."
  (funcall (standard-generic asdf:output-files usual-outputs (t t)) operation component))

;; A caller may give names. Methods are for the objects, and their files may be relative.
(defun usual-outputs (operation component)
  (unless (and (is-a operation 'asdf:operation) (is-a component 'asdf:component))
    (let ((component (asdf:find-component component nil)))
      (loop for file in (asdf:output-files (asdf:make-operation operation) component)
            collect (merge-pathnames file (asdf:component-pathname component))))))

(defun asdf:perform (operation component)
  "Does one operation to one component. An .asd file adds methods, most often for test-op."
  (funcall (standard-generic asdf:perform perform-as-usual (t t)) operation component))

(defun perform-as-usual (operation component)
  (cond ((not (is-a component 'asdf:cl-source-file)) nil)
        ((is-a operation 'asdf:load-op)
         (show-progress component)
         (let ((*%is-loading-component* t))
           (asdf:perform (asdf:make-operation 'asdf:compile-op) component)))
        ((and (is-a operation 'asdf:compile-op) *%is-loading-component*)
         (let ((*%is-loading-component* nil)) (load-component component)))))

(defvar *%is-loading-component* nil)

;; While this very pathname is being loaded, eval-when runs its body whatever the situations are.
(defvar *%component-file* nil)

(defvar *%is-as-if-compiled* nil)

(defun load-component (component)
  (let* ((*%component-file* (asdf:component-pathname component))
         (*compile-file-pathname* *%component-file*)
         (*compile-file-truename* (probe-file *%component-file*)))
    (funcall (around-compile-function component)
             (lambda (&rest options) (load *%component-file* :verbose nil)))))

(defun inherited-option (component slot)
  (and component
       (or (slot-value component slot) (inherited-option (asdf:component-parent component) slot))))

(defun around-compile-function (component)
  (let ((hook (inherited-option component 'around-compile)))
    (coerce (cond ((null hook) 'funcall) ((stringp hook) (read-from-string hook)) (t hook))
            'function)))

(defvar asdf:*asdf-verbose* t)

;; Names each system once in a call of operate. In a long load, load itself names files.
(defun show-progress (file)
  (let ((system (asdf:component-system file)))
    (when (and asdf:*asdf-verbose* (not (assoc :named (gethash system *%visited*))))
      (push (list :named) (gethash system *%visited*))
      (format t "~&; Loading ~A~%" (asdf:component-name system)))))
