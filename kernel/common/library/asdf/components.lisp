;;; Components: a system is a tree of modules, whose leaves are files.

(defun asdf:coerce-name (name)
  "The name of a system or a component, as a string. A symbol's is in lower case."
  (typecase name
    (string name)
    (symbol (string-downcase name))
    (t (asdf:component-name name))))

(defun asdf:component-name (component)
  "The name of a system, a module or a file."
  (slot-value component 'name))

(defun asdf:component-parent (component)
  "The module or the system that a component is in."
  (slot-value component 'parent))

(defun asdf:component-children (component)
  "The components of a module or a system."
  (and (is-a component 'asdf:parent-component) (slot-value component 'children)))

(defun asdf:component-system (component)
  "The system that a component is part of."
  (let ((parent (asdf:component-parent component)))
    (if parent (asdf:component-system parent) component)))

(defun asdf:component-version (component)
  "The :version of a component."
  (slot-value component 'version))

(defun asdf:system-description (system)
  "The :description of a system."
  (slot-value (asdf:find-system system) 'description))

(defun asdf:system-author (system)
  "The :author of a system."
  (slot-value (asdf:find-system system) 'author))

(defun asdf:version-satisfies (component least)
  "Whether a version, or that of a component, is no older than another."
  (let ((version (if (stringp component) component (asdf:component-version component))))
    (or (null least) (and version (uiop:version<= least version)))))

(defun asdf:system-depends-on (system)
  "The :depends-on of a system."
  (slot-value (asdf:find-system system) 'depends-on))

(defun asdf:system-source-file (system)
  "The .asd file that defined a system."
  (slot-value (asdf:find-system system) 'source-file))

(defun asdf:system-source-directory (system)
  "The folder of a system's .asd file."
  (uiop:pathname-directory-pathname
   (or (asdf:system-source-file system) *default-pathname-defaults*)))

(defun asdf:system-relative-pathname (system name &key type)
  "The pathname of a file in the folder of a system's .asd file."
  (uiop:subpathname (asdf:system-source-directory system) name :type type))

(defun asdf:component-pathname (component)
  "Where a component is: a file, or the folder of a module or a system."
  (funcall (standard-generic asdf:component-pathname usual-component-pathname (t)) component))

(defun usual-component-pathname (component)
  (let ((parent (asdf:component-parent component))
        (location (slot-value component 'location)))
    (uiop:subpathname (if parent
                          (asdf:component-pathname parent)
                          (asdf:system-source-directory component))
                      (or location (if parent (asdf:component-name component) ""))
                      :type (if (is-a component 'asdf:parent-component)
                                :directory
                                (asdf:source-file-type component parent)))))

(defun asdf:source-file-type (component parent)
  "The type that is added to the name of a file, or nil."
  (funcall (standard-generic asdf:source-file-type usual-file-type (t t)) component parent))

(defun usual-file-type (component parent)
  (and (slot-exists-p component 'type) (slot-value component 'type)))

(defun asdf:find-component (base path &key registered)
  "The component that a name, or a list of names, leads to from a system or a module."
  (cond ((null path) (and base (if (is-a base 'asdf:component) base (asdf:find-system base nil))))
        ((consp path) (let ((first (asdf:find-component base (car path))))
                        (and first (asdf:find-component first (cdr path)))))
        ((is-a path 'asdf:component) path)
        ((null base) (asdf:find-system path nil))
        (t (find (asdf:coerce-name path) (asdf:component-children (asdf:find-component base nil))
                 :key #'asdf:component-name :test #'string=))))

(defun is-wanted-component (component)
  (let ((feature (slot-value component 'if-feature)))
    (or (null feature) (uiop:featurep feature))))
