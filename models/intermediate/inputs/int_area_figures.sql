-- Grain: one row per figure, given or summed, of the areas that are built.
{{ config(materialized='replaced_view') }}

with areas as (
    select * from {{ ref('areas') }}
),

given as (
    select * from {{ ref('stg_figures') }}
),

summed as (
    select * from {{ ref('int_summed_figures') }}
),

missing_ages as (
    select * from {{ ref('int_missing_ages') }}
)

{{ every_figure('areas', 'given', 'summed', 'missing_ages') }}
