;;; Doing an operation to a system. An action is an operation on one component, and comes after the
;;; actions that component-depends-on lists.
;;;
;;; Each action that is performed gets a higher stamp than any before. It is performed again if one
;;; that it depends on has a higher stamp, or if its file has changed. That is judged by a checksum,
;;; since every file has the same date on a board whose clock has not been set.

(defvar *%last-stamp* 0)

;; These belong to one call of operate. The first is a table from components to (class . stamp).
(defvar *%visited* nil)

(defvar *%forced* nil)

(defvar *%actions-waiting* nil)

;; Those of outer calls of operate count as done, so that a file may ask for its own system.
(defvar *%outer-actions* nil)

(defun asdf:load-system (system &rest options &key force &allow-other-keys)
  "Loads a system and those that it depends on, leaving out files that are already loaded and
   have not changed. :force t loads its own files anyway, and :all loads everyone's."
  (apply #'asdf:operate 'asdf:load-op system options)
  t)

(defun asdf:load-systems (&rest systems)
  "Loads each of the systems."
  (mapc #'asdf:load-system systems))

(defun asdf:compile-system (system &rest options)
  "The same as load-system, since each function is compiled when it is first called."
  (apply #'asdf:load-system system options))

(defun asdf:require-system (system &rest options)
  "Loads a system, unless that has been done already."
  (or (asdf:component-loaded-p system) (apply #'asdf:load-system system options)))

(defun asdf:make (system &rest options)
  "The same as load-system."
  (apply #'asdf:load-system system options))

(defun asdf:test-system (system &rest options)
  "Loads a system and runs its tests."
  (apply #'asdf:operate 'asdf:test-op system options)
  t)

(defun asdf:oos (operation system &rest options)
  "An older name for operate."
  (apply #'asdf:operate operation system options))

(defun asdf:make-operation (operation)
  "An operation, given itself or the name of its class."
  (start-asdf)
  (if (is-a operation 'asdf:operation) operation (make-instance (operation-class operation))))

(defun asdf:operate (operation system &rest options &key &allow-other-keys)
  "Does an operation, such as load-op or test-op, to a system."
  (apply (standard-generic asdf:operate operate-as-usual (t t)) operation system options))

;; Given names, it starts again with the objects, which are what methods are written for.
(defun operate-as-usual (operation system &rest options &key force &allow-other-keys)
  (if (and (is-a operation 'asdf:operation) (is-a system 'asdf:component))
      (carry-out operation system force)
      (apply #'asdf:operate
             (asdf:make-operation operation)
             (if (is-a system 'asdf:component) system (asdf:find-system system))
             options)))

(defun carry-out (operation component force)
  (let* ((*%visited* (make-hash-table :test 'eq))
         (*%forced* (if (eq force t) (list (asdf:component-system component)) force))
         (*%outer-actions* (append *%actions-waiting* *%outer-actions*))
         (*%actions-waiting* nil))
    (action-stamp operation component)
    operation))

;; Brings an action up to date.
(defun action-stamp (operation component)
  (let ((action (cons (type-of operation) component)))
    (cond ((cdr (assoc (car action) (gethash component *%visited*))))
          ((not (is-wanted-component component)) 0)
          ((member action *%outer-actions* :test #'equal) 0)
          ((member action *%actions-waiting* :test #'equal) (refuse-circle action))
          (t (let* ((*%actions-waiting* (cons action *%actions-waiting*))
                    (stamp (performed-after (latest-dependency operation component)
                                            operation component)))
               (push (cons (car action) stamp) (gethash component *%visited*))
               stamp)))))

(defun refuse-circle (action)
  (let ((circle (ldiff *%actions-waiting* (cdr (member action *%actions-waiting* :test #'equal)))))
    (asdf-failure 'asdf:circular-dependency "these depend on one another: ~{~S~^, ~}"
                  (mapcar #'asdf:component-name
                          (remove-duplicates (reverse (mapcar #'cdr circle)))))))

(defun latest-dependency (operation component)
  (let ((latest 0))
    (loop for (needed . dependencies) in (asdf:component-depends-on operation component)
          do (dolist (dependency dependencies)
               (let ((other (required-component dependency component)))
                 (when other
                   (setq latest (max latest (action-stamp (asdf:make-operation needed) other)))))))
    latest))

;; The names in a system's dependencies are those of systems, and any other's are of its siblings.
(defun required-component (dependency component)
  (let ((parent (asdf:component-parent component)))
    (cond ((is-a dependency 'asdf:component) dependency)
          ((null parent) (required-system dependency (asdf:component-name component)))
          ((|eqcar| dependency :feature)
           (and (uiop:featurep (second dependency))
                (required-component (third dependency) component)))
          ((|eqcar| dependency :version) (required-component (second dependency) component))
          ((asdf:find-component parent dependency))
          (t (asdf-failure 'asdf:missing-dependency "~S depends on ~S, which is not in ~S"
                           (asdf:component-name component) dependency
                           (asdf:component-name parent))))))

;; A component's history is a list of (class stamp checksum).
(defun performed-after (latest operation component)
  (let ((class (type-of operation))
        (history (slot-value component 'history))
        (checksum (and (is-a component 'asdf:cl-source-file)
                       (is-a operation 'asdf:load-op)
                       (card-checksum (card-path (asdf:component-pathname component))))))
    (destructuring-bind (&optional stamp old-checksum) (cdr (assoc class history))
      (unless (and stamp (> stamp latest) (eql checksum old-checksum)
                   (not (is-forced component))
                   (asdf:operation-done-p operation component))
        ;; Each file starts in CL-USER, unless a method round this binds another package.
        (let ((*package* (if checksum (find-package "CL-USER") *package*)))
          (asdf:perform operation component))
        (setq stamp (incf *%last-stamp*))
        (setf (slot-value component 'history)
              (cons (list class stamp checksum) (remove class history :key #'car))))
      stamp)))

(defun is-forced (component)
  (or (eq *%forced* :all)
      (member (asdf:component-name (asdf:component-system component)) *%forced*
              :key #'asdf:coerce-name :test #'string=)))

(defun asdf:component-loaded-p (system)
  "Whether a system has been loaded."
  (let ((component (if (is-a system 'asdf:component) system (asdf:registered-system system))))
    (and component (assoc 'asdf:load-op (slot-value component 'history)) t)))

(defun asdf:already-loaded-systems ()
  "The names of the systems that have been loaded."
  (remove-if-not #'asdf:component-loaded-p (asdf:registered-systems)))
