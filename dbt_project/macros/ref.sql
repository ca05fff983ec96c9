{#- Views store the names that they read. Without the catalog's name, the file can be renamed. -#}
{% macro ref() %}
    {{- return(builtins.ref(*varargs, **kwargs).include(database=false)) -}}
{% endmacro %}
